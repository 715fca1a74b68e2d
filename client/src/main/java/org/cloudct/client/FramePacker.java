package org.cloudct.client;

import java.util.List;
import java.util.stream.IntStream;
import org.cloudct.onboard.BlockCodec;
import org.cloudct.onboard.Budget;
import org.cloudct.onboard.Packing;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.FrameHeader;
import org.cloudct.proto.v1.Intrinsics;
import org.cloudct.proto.v1.PixelPacking;
import org.cloudct.proto.v1.SensorNoise;

/**
 * Packs frames as a satellite would. The blocks go to {@link FrameSender#queue}, and {@link
 * FrameCodec#decode} reads them.
 *
 * @param step to which pixels are rounded, in standard deviations of their noise: 0.5 to 48, or 0
 *     to lose nothing
 * @param mostBytes that a frame's blocks may take, with their headers. The step is made coarser
 *     until they fit
 */
public record FramePacker(double step, long mostBytes) {
  public static final FramePacker USUAL = new FramePacker(Packing.USUAL_STEP, Long.MAX_VALUE);

  /** Room in each block for its time of receipt, its header's checksum and its length. */
  private static final int STAMPS = 20;

  /** Even noise that fills 16 bits then fits a record, with both maps. */
  private static final int BLOCK_PIXELS_WITH_MAPS = 70_000;

  public FramePacker {
    MalformedMessageException.require(
        step == 0 || (step >= Packing.FINEST_STEP && step <= Packing.COARSEST_STEP),
        "the step is %s; it must be 0.5 to 48, or 0 to lose nothing",
        step);
  }

  /**
   * Returns a frame's blocks, without a time of receipt. The noise is its sensor's, on the scale of
   * its grey levels.
   */
  public List<FrameBlock> pack(RawFrame frame, SensorNoise noise) {
    Intrinsics size = frame.header().getIntrinsics();
    int pixels =
        frame.darkLevels().length + frame.flatField().length > 0
            ? BLOCK_PIXELS_WITH_MAPS
            : FrameCodec.USUAL_BLOCK_PIXELS;
    FrameHeader.Builder header =
        frame.header().toBuilder()
            .setRowsPerBlock(
                BlockCodec.ROW_MULTIPLE
                    * Math.max(1, pixels / size.getWidth() / BlockCodec.ROW_MULTIPLE));
    float[] darks = frame.darkLevels();
    PixelPacking.Builder packing =
        PixelPacking.newBuilder()
            .setNoise(noise)
            .setBands(header.hasMosaic())
            .setDarkLevel(
                IntStream.range(0, darks.length)
                    .mapToDouble(p -> darks[p])
                    .filter(Double::isFinite)
                    .average()
                    .orElse(header.getDarkLevel()));
    return Budget.fit(
            step,
            mostBytes,
            trial -> blocks(frame, header.setPacking(packing.setStep(trial)).build()),
            FramePacker::bytes)
        .orElseThrow(
            () ->
                new MalformedMessageException(
                    "a frame of "
                        + size.getWidth()
                        + " x "
                        + size.getHeight()
                        + " pixels does not fit "
                        + mostBytes
                        + " bytes, even at the coarsest step"));
  }

  private static List<FrameBlock> blocks(RawFrame frame, FrameHeader header) {
    PackedBlocks codec = new PackedBlocks(header);
    return IntStream.range(0, FrameCodec.blockCount(header))
        .mapToObj(
            index ->
                FrameCodec.block(
                    frame,
                    header,
                    index,
                    FrameBlock.newBuilder().setPixels(codec.pack(frame, index))))
        .toList();
  }

  private static long bytes(List<FrameBlock> blocks) {
    return blocks.stream().mapToLong(block -> block.getSerializedSize() + STAMPS).sum();
  }
}
