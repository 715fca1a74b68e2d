package org.cloudct.operators.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Site;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.View;
import org.cloudct.proto.v1.Arrival;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.FrameHeader;

/** Cuts views into frame blocks, and joins blocks into views. */
public final class Frames {
  /** The schema version that this release writes, on every topic. */
  public static final int SCHEMA_VERSION = 1;

  /** The largest record that fits Kafka's default limits with room for a dead letter's wrapping. */
  public static final int MOST_BYTES = 1_000_000;

  /** Pixels in a block unless the sender chooses otherwise: 250 kB. */
  public static final int USUAL_BLOCK_PIXELS = 200_000;

  private Frames() {}

  /** Returns the blocks of a scene's views, which were taken at a site and a time. */
  public static List<FrameBlock> encode(
      String acquisition, Scene scene, Site site, Instant time, int blockPixels) {
    FrameHeader common =
        FrameHeader.newBuilder()
            .setAcquisitionId(acquisition)
            .setSatellitesExpected(scene.views().size())
            .setCaptureTimeNs(Geometries.nanos(time))
            .setGrid(Geometries.encode(scene.grid(), site))
            .setSun(Geometries.encode(scene.sun()))
            .build();
    return scene.views().stream()
        .flatMap(
            view ->
                encode(
                    common,
                    view.withCamera(site.origin().localFrame().toOuter(view.camera())),
                    blockPixels)
                    .stream())
        .toList();
  }

  /**
   * Returns the blocks of a view whose camera is Earth-fixed. They are received at the time of
   * capture.
   */
  public static List<FrameBlock> encode(FrameHeader common, View view, int blockPixels) {
    Camera camera = view.camera();
    FrameHeader.Builder moving = common.toBuilder();
    camera.scan().map(Geometries::encode).ifPresent(moving::setScan);
    FrameHeader header =
        moving
            .setSatellite(view.satellite())
            .setPosition(Geometries.encode(camera.position()))
            .setAttitude(Geometries.attitude(camera))
            .setIntrinsics(Geometries.intrinsics(camera))
            .setGain(view.gain())
            .setRowsPerBlock(Math.max(1, Math.min(camera.height(), blockPixels / camera.width())))
            .build();
    return IntStream.range(0, blockCount(header))
        .mapToObj(
            index -> {
              PackedPixels packed =
                  PackedPixels.pack(
                      view.counts(), firstPixel(header, index), pixelCount(header, index));
              return FrameBlock.newBuilder()
                  .setSchemaVersion(SCHEMA_VERSION)
                  .setHeader(header)
                  .setReceiveTimeNs(header.getCaptureTimeNs())
                  .setIndex(index)
                  .setPixels(packed.pixels())
                  .setInvalid(packed.invalid())
                  .setCrc32C(packed.checksum())
                  .build();
            })
        .toList();
  }

  /**
   * Joins sound blocks of one frame. The camera is Earth-fixed, and the pixels of absent blocks are
   * missing.
   */
  public static View decode(List<FrameBlock> blocks) {
    FrameHeader header = blocks.get(0).getHeader();
    Camera camera = Geometries.camera(header);
    short[] counts = new short[camera.width() * camera.height()];
    Arrays.fill(counts, View.MISSING);
    for (FrameBlock block : blocks) {
      packed(block)
          .unpack(
              counts, firstPixel(header, block.getIndex()), pixelCount(header, block.getIndex()));
    }
    return new View(header.getSatellite(), camera, counts, header.getGain());
  }

  /** Parses a record that is known to be sound. Its pixels are not copied. */
  public static FrameBlock parse(Arrival arrival) {
    try {
      CodedInputStream in = arrival.getValue().newCodedInput();
      in.enableAliasing(true);
      return FrameBlock.parseFrom(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static PackedPixels packed(FrameBlock block) {
    return new PackedPixels(block.getPixels(), block.getInvalid());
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

  private static int firstPixel(FrameHeader header, int index) {
    return index * header.getRowsPerBlock() * header.getIntrinsics().getWidth();
  }

  /** Returns the Kafka key, which keeps a frame's blocks on one partition. */
  public static String key(FrameBlock block) {
    return block.getHeader().getAcquisitionId() + "/" + block.getHeader().getSatellite();
  }

  /** Returns a block with the checksum of its header, unless it has one. */
  public static FrameBlock sealed(FrameBlock block) {
    return block.getHeaderCrc32C() != 0
        ? block
        : block.toBuilder().setHeaderCrc32C(checksum(block.getHeader().toByteString())).build();
  }

  /**
   * Returns the checksum of the header as it stands in a record, since two encoders may write it
   * differently.
   */
  public static int headerChecksum(ByteString record) throws IOException {
    CodedInputStream in = record.newCodedInput();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (WireFormat.getTagFieldNumber(tag) == FrameBlock.HEADER_FIELD_NUMBER) {
        return checksum(in.readBytes());
      }
      in.skipField(tag);
    }
    return 0;
  }

  private static int checksum(ByteString bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.asReadOnlyByteBuffer());
    return (int) crc.getValue();
  }
}
