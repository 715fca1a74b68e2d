package org.cloudct.client;

import com.google.protobuf.ByteString;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cloudct.client.internal.BitPacking;
import org.cloudct.client.internal.Payloads;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.FrameBlockOrBuilder;
import org.cloudct.proto.v1.FrameHeader;
import org.cloudct.proto.v1.Intrinsics;
import org.cloudct.proto.v1.SensorNoise;

/** Cuts frames into the blocks of {@code cloudct.frames}, and joins them again. */
public final class FrameCodec {
  /** The schema version of every topic, except for frames that need a newer one. */
  public static final int SCHEMA_VERSION = 1;

  /** That of frames which state a mosaic, their noise or their band. */
  public static final int SENSOR_SCHEMA_VERSION = 2;

  /** That of frames whose pixels are packed. */
  public static final int PACKED_SCHEMA_VERSION = 3;

  /** The largest record that fits Kafka's default limits with room for a dead letter's wrapping. */
  public static final int MOST_BYTES = 1_000_000;

  /** Pixels in a block unless the sender chooses otherwise: 250 kB at ten bits. */
  public static final int USUAL_BLOCK_PIXELS = 200_000;

  private static final int USUAL_BITS = 10;
  private static final int HEADER_ROOM = 5000;

  private FrameCodec() {}

  /**
   * Returns a frame's blocks, without a time of receipt.
   *
   * @param blockPixels rounded down to whole rows, and to what fits a record
   */
  public static List<FrameBlock> encode(RawFrame frame, int blockPixels) {
    int bits = bitDepth(frame.header());
    requireLevelsFit(frame, bits);
    int pixelBits =
        bits
            + 1
            + Float.SIZE
                * (Math.min(1, frame.darkLevels().length) + Math.min(1, frame.flatField().length));
    int pixels = Math.min(blockPixels, 8 * (MOST_BYTES - HEADER_ROOM) / pixelBits);
    Intrinsics size = frame.header().getIntrinsics();
    FrameHeader header =
        frame.header().toBuilder()
            .clearPacking()
            .setRowsPerBlock(Math.max(1, Math.min(size.getHeight(), pixels / size.getWidth())))
            .build();
    return IntStream.range(0, blockCount(header))
        .mapToObj(
            index -> {
              int from = firstPixel(header, index);
              int count = pixelCount(header, index);
              return block(
                  frame,
                  header,
                  index,
                  FrameBlock.newBuilder()
                      .setPixels(BitPacking.pack(frame.levels(), from, count, bits))
                      .setInvalid(
                          ByteString.copyFrom(
                              frame.invalid().get(from, from + count).toByteArray())));
            })
        .toList();
  }

  private static void requireLevelsFit(RawFrame frame, int bits) {
    for (int p = 0; p < frame.levels().length; p++) {
      int level = Short.toUnsignedInt(frame.levels()[p]);
      if (level >> bits != 0 && !frame.invalid().get(p)) {
        throw new MalformedMessageException(
            "the grey level " + level + " does not fit a bit depth of " + bits);
      }
    }
  }

  /** Finishes a block that has its pixels. */
  static FrameBlock block(RawFrame frame, FrameHeader header, int index, FrameBlock.Builder block) {
    int from = firstPixel(header, index);
    int count = pixelCount(header, index);
    block.setSchemaVersion(schemaVersion(header)).setHeader(header).setIndex(index);
    if (frame.darkLevels().length > 0) {
      block.setDarkLevels(Payloads.floats(frame.darkLevels(), from, count));
    }
    if (frame.flatField().length > 0) {
      block.setFlatField(Payloads.floats(frame.flatField(), from, count));
    }
    return block.setCrc32C(checksum(block)).build();
  }

  /**
   * Joins sound blocks of one frame. The pixels of absent blocks are invalid, and so are those of a
   * block that lacks a map which others have.
   */
  public static RawFrame decode(List<FrameBlock> blocks) {
    FrameHeader header = blocks.get(0).getHeader();
    int pixels = header.getIntrinsics().getWidth() * header.getIntrinsics().getHeight();
    boolean dark = blocks.stream().anyMatch(block -> !block.getDarkLevels().isEmpty());
    boolean flat = blocks.stream().anyMatch(block -> !block.getFlatField().isEmpty());
    RawFrame frame =
        new RawFrame(
            unpacked(header),
            new short[pixels],
            new BitSet(),
            new float[dark ? pixels : 0],
            new float[flat ? pixels : 0]);
    frame.invalid().set(0, pixels);
    PackedBlocks packed = header.hasPacking() ? new PackedBlocks(header) : null;
    for (FrameBlock block : blocks) {
      if (block.getDarkLevels().isEmpty() == dark || block.getFlatField().isEmpty() == flat) {
        continue;
      }
      int from = firstPixel(header, block.getIndex());
      int count = pixelCount(header, block.getIndex());
      if (packed != null) {
        packed.unpack(block, frame.levels(), frame.invalid(), from);
      } else {
        BitPacking.unpack(block.getPixels(), frame.levels(), from, count, bitDepth(header));
        frame.invalid().clear(from, from + count);
      }
      BitSet.valueOf(block.getInvalid().asReadOnlyByteBuffer()).get(0, count).stream()
          .forEach(n -> frame.invalid().set(from + n));
      if (dark) {
        Payloads.readFloats(block.getDarkLevels().asReadOnlyByteBuffer(), frame.darkLevels(), from);
      }
      if (flat) {
        Payloads.readFloats(block.getFlatField().asReadOnlyByteBuffer(), frame.flatField(), from);
      }
    }
    return frame;
  }

  /**
   * Returns the header that a frame has once it is unpacked. Its noise then holds that of the
   * rounding.
   */
  private static FrameHeader unpacked(FrameHeader header) {
    if (header.getPacking().getStep() == 0) {
      return header;
    }
    SensorNoise own = header.getPacking().getNoise();
    double factor = PackedBlocks.varianceFactor(header);
    return header.toBuilder()
        .setNoise(
            SensorNoise.newBuilder()
                .setElectronsPerLevel(own.getElectronsPerLevel() / factor)
                .setReadElectrons(own.getReadElectrons() / Math.sqrt(factor)))
        .build();
  }

  /**
   * Refuses a block whose pixels or maps do not fill its rows, or that is packed and does not
   * unpack.
   */
  public static void checkLengths(FrameBlock block) {
    int count = pixelCount(block.getHeader(), block.getIndex());
    int bits = bitDepth(block.getHeader());
    if (block.getHeader().hasPacking()) {
      new PackedBlocks(block.getHeader()).check(block);
    }
    MalformedMessageException.require(
        block.getHeader().hasPacking()
            || block.getPixels().size() == BitPacking.bytesFor(count, bits),
        "the pixels do not fill the block's rows at %d bits each",
        bits);
    MalformedMessageException.require(
        Stream.of(block.getDarkLevels(), block.getFlatField())
            .allMatch(map -> map.isEmpty() || map.size() == Float.BYTES * count),
        "a map does not have a float for each pixel of the block");
  }

  /**
   * Returns the lowest version that a header's blocks may state. A job that would overlook some of
   * its fields then refuses them.
   */
  public static int schemaVersion(FrameHeader header) {
    if (header.hasPacking()) {
      return PACKED_SCHEMA_VERSION;
    }
    return header.hasMosaic() || header.hasNoise() || header.getWavelength() != 0
        ? SENSOR_SCHEMA_VERSION
        : SCHEMA_VERSION;
  }

  public static int bitDepth(FrameHeader header) {
    int bits = header.getBitDepth() == 0 ? USUAL_BITS : header.getBitDepth();
    MalformedMessageException.require(
        bits >= 8 && bits <= 16, "bit_depth is %d; it must be 8 to 16", bits);
    return bits;
  }

  public static int blockCount(FrameHeader header) {
    return (header.getIntrinsics().getHeight() - 1) / header.getRowsPerBlock() + 1;
  }

  public static int pixelCount(FrameHeader header, int index) {
    return Math.min(
            header.getRowsPerBlock(),
            header.getIntrinsics().getHeight() - index * header.getRowsPerBlock())
        * header.getIntrinsics().getWidth();
  }

  static int firstPixel(FrameHeader header, int index) {
    return index * header.getRowsPerBlock() * header.getIntrinsics().getWidth();
  }

  /** Returns what a block's {@code crc32c} must be. */
  public static int checksum(FrameBlockOrBuilder block) {
    return Payloads.checksum(
        block.getPixels(), block.getInvalid(), block.getDarkLevels(), block.getFlatField());
  }

  /** Returns a block with the checksum of its header, unless it has one. */
  public static FrameBlock sealed(FrameBlock block) {
    return block.getHeaderCrc32C() != 0
        ? block
        : block.toBuilder()
            .setHeaderCrc32C(Payloads.checksum(block.getHeader().toByteString()))
            .build();
  }
}
