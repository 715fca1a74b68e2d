package org.cloudct.cli.station;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cloudct.cli.Terminal;
import org.cloudct.core.BadInputException;
import org.cloudct.core.WholeFiles;
import org.cloudct.operators.intake.FrameCheck;
import org.cloudct.operators.internal.AcquisitionNames;
import org.cloudct.operators.internal.CalibrationShelf;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.operators.work.Acquisition;
import org.cloudct.proto.v1.Arrival;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.FrameHeader;

/** A file of frame blocks: a signature line, then each block after its length as a varint. */
public final class FrameLog {

  private static final byte[] SIGNATURE = "cloudct frames 1\n".getBytes(StandardCharsets.US_ASCII);

  /** Frames of one id that are further apart are of different passes. */
  private static final long PASS_MILLIS = 60_000;

  private FrameLog() {}

  /** Whether a file is named as a frame log. */
  public static boolean isLog(Path path) {
    return path.toString().matches("(?i).*\\.frames(\\.gz)?");
  }

  public static void write(Path path, List<FrameBlock> blocks) {
    WholeFiles.write(
        path,
        out -> {
          out.write(SIGNATURE);
          for (FrameBlock block : blocks) {
            block.writeDelimitedTo(out);
          }
        });
  }

  public static List<FrameBlock> read(Path path) {
    InputStream in = new ByteArrayInputStream(WholeFiles.read(path));
    try {
      BadInputException.require(
          Arrays.equals(in.readNBytes(SIGNATURE.length), SIGNATURE),
          "%s: not a frame log of version 1",
          path);
      List<FrameBlock> blocks = new ArrayList<>();
      while (in.available() > 0) {
        blocks.add(FrameBlock.parseDelimitedFrom(in));
      }
      return blocks;
    } catch (IOException e) {
      throw new BadInputException(path + ": the frame log is truncated or damaged", e);
    }
  }

  /** Returns blocks as if they had been taken and received at another time, under another id. */
  public static List<FrameBlock> restamped(List<FrameBlock> blocks, String id, Instant time) {
    return blocks.stream()
        .map(
            block ->
                block.toBuilder()
                    .clearHeaderCrc32C()
                    .setReceiveTimeNs(Geometries.nanos(time))
                    .setHeader(
                        block.getHeader().toBuilder()
                            .setAcquisitionId(id)
                            .setCaptureTimeNs(Geometries.nanos(time)))
                    .build())
        .toList();
  }

  /**
   * Joins the sound blocks of a log into acquisitions, one at a time. A frame's commonest header
   * decides, and of equals the last.
   */
  public static Stream<Acquisition> acquisitions(List<FrameBlock> blocks, int levels) {
    return acquisitions(blocks, Settings.DEFAULTS.with(Setting.GRID_LEVELS, levels));
  }

  /** Does the same with a job's grid and calibrations. */
  public static Stream<Acquisition> acquisitions(List<FrameBlock> blocks, Settings settings) {
    CalibrationShelf shelf = new CalibrationShelf(settings.folder(Setting.CALIBRATION_FOLDER));
    return blocks.stream()
        .filter(FrameLog::isSound)
        .collect(
            Collectors.groupingBy(
                passes(blocks),
                TreeMap::new,
                Collectors.groupingBy(
                    block -> block.getHeader().getSatellite(), TreeMap::new, Collectors.toList())))
        .values()
        .stream()
        .map(
            satellites -> {
              List<List<FrameBlock>> frames =
                  satellites.values().stream().map(FrameLog::preferred).toList();
              Instant time =
                  Geometries.instant(frames.get(0).get(0).getHeader().getCaptureTimeNs());
              List<CalibrationShelf.Outcome> corrected = shelf.correct(frames, time);
              corrected.stream()
                  .map(CalibrationShelf.Outcome::fault)
                  .filter(fault -> !fault.isEmpty())
                  .distinct()
                  .forEach(Terminal::note);
              return Acquisition.of(
                  frames,
                  corrected.stream().map(CalibrationShelf.Outcome::view).toList(),
                  time,
                  settings.whole(Setting.GRID_LEVELS));
            });
  }

  /**
   * Returns what names a block's acquisition: its id and, to tell passes under one id apart, the
   * start of its pass.
   */
  private static Function<FrameBlock, String> passes(List<FrameBlock> blocks) {
    Map<String, NavigableSet<Long>> starts = new HashMap<>();
    blocks.stream()
        .map(FrameBlock::getHeader)
        .sorted(Comparator.comparingLong(FrameHeader::getCaptureTimeNs))
        .forEach(
            header -> {
              NavigableSet<Long> known =
                  starts.computeIfAbsent(header.getAcquisitionId(), id -> new TreeSet<>());
              if (known.isEmpty()
                  || !AcquisitionNames.together(
                      known.last(), header.getCaptureTimeNs(), PASS_MILLIS)) {
                known.add(header.getCaptureTimeNs());
              }
            });
    return block -> {
      String id = block.getHeader().getAcquisitionId();
      return AcquisitionNames.timed(
          id,
          Objects.requireNonNull(
              Objects.requireNonNull(starts.get(id)).floor(block.getHeader().getCaptureTimeNs())));
    };
  }

  private static List<FrameBlock> preferred(List<FrameBlock> frame) {
    return frame.stream()
        .collect(
            Collectors.groupingBy(FrameBlock::getHeader, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .reduce((earlier, later) -> earlier.size() > later.size() ? earlier : later)
        .orElseThrow();
  }

  /** Whether the job would take a block. If not, a note says why. */
  public static boolean isSound(FrameBlock block) {
    try {
      new FrameCheck(Duration.ofDays(36_500))
          .check(
              Arrival.newBuilder()
                  .setValue(block.toByteString())
                  .setTimeMs(System.currentTimeMillis())
                  .build());
      return true;
    } catch (FrameCheck.Refusal refusal) {
      Terminal.note(
          "skipped a block of "
              + block.getHeader().getAcquisitionId()
              + ": "
              + refusal.getMessage());
      return false;
    }
  }
}
