package org.cloudct.cli.station;

import java.util.ArrayList;
import java.util.Arrays;
import org.cloudct.core.BadInputException;
import java.io.ByteArrayInputStream;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.operators.wire.Geometries;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.nio.file.Path;
import java.nio.charset.StandardCharsets;
import org.cloudct.core.WholeFiles;

/** A file of frame blocks: a signature line, then each block after its length as a varint. */
public final class FrameLog {
  public static final String EXTENSION = ".frames";
  private static final byte[] SIGNATURE = "cloudct frames 1\n".getBytes(StandardCharsets.US_ASCII);

  private FrameLog() {}

  public static void write(Path path, List<FrameBlock> blocks) {
    WholeFiles.write(path, out -> {
      out.write(SIGNATURE);
      for (FrameBlock block : blocks) { block.writeDelimitedTo(out); }
    });
  }

  public static List<FrameBlock> read(Path path) {
    InputStream in = new ByteArrayInputStream(WholeFiles.read(path));
    try {
      BadInputException.require(Arrays.equals(in.readNBytes(SIGNATURE.length), SIGNATURE), "%s: not a frame log of version 1", path);
      List<FrameBlock> blocks = new ArrayList<>();
      while (in.available() > 0) { blocks.add(FrameBlock.parseDelimitedFrom(in)); }
      return blocks;
    } catch (IOException e) {
      throw new BadInputException(path + ": the frame log is truncated or damaged", e);
    }
  }

  /** Returns blocks as if they had been taken and received at another time, under another id. */
  public static List<FrameBlock> restamped(List<FrameBlock> blocks, String id, Instant time) {
    return blocks.stream().map(block -> block.toBuilder().setReceiveTimeNs(Geometries.nanos(time))
        .setHeader(block.getHeader().toBuilder().setAcquisitionId(id).setCaptureTimeNs(Geometries.nanos(time))).build()).toList();
  }
}
