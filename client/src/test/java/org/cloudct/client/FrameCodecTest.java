package org.cloudct.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.FrameHeader;
import org.cloudct.proto.v1.Intrinsics;
import org.junit.jupiter.api.Test;

class FrameCodecTest {
  private static FrameHeader header(int width, int height, int bits) {
    return FrameHeader.newBuilder()
        .setBitDepth(bits)
        .setIntrinsics(Intrinsics.newBuilder().setWidth(width).setHeight(height))
        .build();
  }

  @Property(seed = "1", tries = 100)
  void framesOfAnyDepthReadBack(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int bits = random.nextInt(8, 17);
    FrameHeader header = header(random.nextInt(1, 20), 9, bits);
    int pixels = 9 * header.getIntrinsics().getWidth();
    RawFrame sent =
        new RawFrame(
            header,
            new short[pixels],
            new BitSet(),
            new float[random.nextInt(2) * pixels],
            new float[random.nextInt(2) * pixels]);
    for (int p = 0; p < pixels; p++) {
      sent.levels()[p] = (short) random.nextInt(1 << bits);
      sent.invalid().set(p, random.nextInt(9) == 0);
    }
    for (float[] map : List.of(sent.darkLevels(), sent.flatField())) {
      IntStream.range(0, map.length).forEach(p -> map[p] = random.nextFloat());
    }
    List<FrameBlock> blocks = FrameCodec.encode(sent, 40);
    blocks.forEach(FrameCodec::checkLengths);
    RawFrame received = FrameCodec.decode(blocks);
    assertThat(received)
        .usingRecursiveComparison()
        .comparingOnlyFields("levels", "darkLevels", "flatField")
        .isEqualTo(sent);
    assertThat(received.invalid()).isEqualTo(sent.invalid());
  }

  @Test
  void bitsAndChecksumAreAsTheSchemaSays() {
    assertThat(
            FrameCodec.encode(new RawFrame(header(3, 1, 12), new short[] {0xabc, 0x123, 0xfff}), 9)
                .get(0)
                .getPixels()
                .toByteArray())
        .containsExactly(0xab, 0xc1, 0x23, 0xff, 0xf0);
    assertThat(
            FrameCodec.checksum(
                FrameBlock.newBuilder()
                    .setPixels(ByteString.copyFromUtf8("12345"))
                    .setFlatField(ByteString.copyFromUtf8("6789"))))
        .as("CRC-32C's check value")
        .isEqualTo(0xe3069283);
  }

  @Test
  void blocksWithMapsStillFitARecord() {
    int pixels = 8192 * 40;
    RawFrame frame =
        new RawFrame(
            header(8192, 40, 16),
            new short[pixels],
            new BitSet(),
            new float[pixels],
            new float[pixels]);
    frame.invalid().set(0, pixels);
    assertThat(FrameCodec.encode(frame, pixels))
        .allMatch(block -> block.getSerializedSize() <= FrameCodec.MOST_BYTES);
  }

  @Test
  void aLevelBeyondTheDepthIsRefused() {
    assertThatThrownBy(
            () -> FrameCodec.encode(new RawFrame(header(1, 1, 0), new short[] {1024}), 9))
        .hasMessageContaining("1024 does not fit a bit depth of 10");
  }
}
