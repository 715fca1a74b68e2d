package org.cloudct.client;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.cloudct.proto.v1.FrameHeader;

/**
 * One satellite's image, as its camera gave it. Arrays run row by row.
 *
 * @param header need not say {@code rows_per_block}
 * @param levels unsigned grey levels, of the header's bit depth
 * @param invalid pixels that hold no measurement
 * @param darkLevels one for each pixel, or none
 * @param flatField one for each pixel, or none
 */
public record RawFrame(
    FrameHeader header, short[] levels, BitSet invalid, float[] darkLevels, float[] flatField) {
  public RawFrame {
    long pixels = (long) header.getIntrinsics().getWidth() * header.getIntrinsics().getHeight();
    MalformedMessageException.require(
        pixels > 0 && levels.length == pixels,
        "the frame has %d pixels, and its header says %d",
        levels.length,
        pixels);
    MalformedMessageException.require(
        IntStream.of(darkLevels.length, flatField.length).allMatch(n -> n == 0 || n == pixels),
        "a map does not have the frame's size");
  }

  /** Makes a frame whose pixels are all valid, without maps. */
  public RawFrame(FrameHeader header, short[] levels) {
    this(header, levels, new BitSet(), new float[0], new float[0]);
  }
}
