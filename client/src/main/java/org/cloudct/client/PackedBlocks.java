package org.cloudct.client;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.BitSet;
import java.util.function.Supplier;
import org.cloudct.onboard.BlockCodec;
import org.cloudct.onboard.Packing;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.FrameHeader;
import org.cloudct.proto.v1.PixelPacking;

/**
 * The on-board codec, for the blocks of one header. Only this class and {@link FramePacker} load
 * it.
 */
final class PackedBlocks {
  private final FrameHeader header;
  private final BlockCodec codec;

  PackedBlocks(FrameHeader header) {
    this.header = header;
    MalformedMessageException.require(
        header.getRowsPerBlock() % BlockCodec.ROW_MULTIPLE == 0,
        "rows_per_block of a packed frame must be a multiple of %d",
        BlockCodec.ROW_MULTIPLE);
    codec = checked(() -> new BlockCodec(packing(header)));
  }

  static double varianceFactor(FrameHeader header) {
    return packing(header).varianceFactor();
  }

  private static Packing packing(FrameHeader header) {
    PixelPacking stated = header.getPacking();
    return checked(
        () ->
            new Packing(
                FrameCodec.bitDepth(header),
                stated.getBands(),
                stated.getStep(),
                stated.getNoise().getElectronsPerLevel(),
                stated.getNoise().getReadElectrons(),
                stated.getDarkLevel()));
  }

  private static <T> T checked(Supplier<T> step) {
    try {
      return step.get();
    } catch (IllegalArgumentException e) {
      throw new MalformedMessageException(String.valueOf(e.getMessage()), e);
    }
  }

  private BlockCodec.Rows rows(short[] levels, BitSet invalid, int from, int index) {
    int width = header.getIntrinsics().getWidth();
    return new BlockCodec.Rows(
        levels, invalid, from, width, FrameCodec.pixelCount(header, index) / width);
  }

  ByteString pack(RawFrame frame, int index) {
    return UnsafeByteOperations.unsafeWrap(
        checked(
            () ->
                codec.pack(
                    rows(
                        frame.levels(),
                        frame.invalid(),
                        FrameCodec.firstPixel(header, index),
                        index))));
  }

  /** Unpacks a block to a place in some arrays. */
  void unpack(FrameBlock block, short[] levels, BitSet invalid, int from) {
    checked(
        () -> {
          codec.unpack(
              block.getPixels().toByteArray(), rows(levels, invalid, from, block.getIndex()));
          return levels;
        });
  }

  /** Refuses a block that does not unpack. */
  void check(FrameBlock block) {
    int count = FrameCodec.pixelCount(header, block.getIndex());
    MalformedMessageException.require(
        count <= BlockCodec.MOST_PIXELS,
        "a packed block may have %d pixels",
        BlockCodec.MOST_PIXELS);
    unpack(block, new short[count], new BitSet(), 0);
  }
}
