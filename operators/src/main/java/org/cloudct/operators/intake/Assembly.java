package org.cloudct.operators.intake;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Consumer;
import org.cloudct.core.Limits;
import org.cloudct.operators.meters.Meters;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Frames;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.Arrival;
import org.cloudct.proto.v1.DeadLetter.Reason;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.FrameHeader;
import org.cloudct.proto.v1.Ledger;
import org.cloudct.proto.v1.ReleasedViews;
import org.cloudct.proto.v1.ViewReport;

/**
 * The rules that gather the blocks of one acquisition id into editions. It knows nothing of Flink.
 *
 * <p>Frames whose capture times agree form a look. The largest look is released as soon as it is
 * whole, or once no block has come for the deadline. Its blocks are kept until it is whole or has
 * expired, so that late ones can give a revision.
 */
public final class Assembly {
  private static final int REMEMBERED_LOOKS = 16;

  /** Where the blocks wait. */
  public interface Store {
    void put(String key, Arrival block);

    Arrival get(String key);

    void remove(String key);
  }

  /** Where the decisions go. */
  public interface Outcomes {
    void release(ReleasedViews views);

    /** Reports an acquisition that has too few views so far. */
    void refuse(AcquisitionSummary summary);

    void reject(Arrival block, Reason reason, String detail);
  }

  private final Settings settings;
  private final Ledger.Builder ledger;
  private final List<Ledger.Entry> frames;
  private final Store store;
  private final Outcomes outcomes;

  public Assembly(Settings settings, Ledger ledger, Store store, Outcomes outcomes) {
    this.settings = settings;
    this.ledger = ledger.toBuilder().clearFrames();
    frames = new ArrayList<>(ledger.getFramesList());
    this.store = store;
    this.outcomes = outcomes;
  }

  /** Returns what must be remembered; nothing once the acquisition has expired. */
  public Optional<Ledger> ledger() {
    return ledger.getExpiryMs() == 0
        ? Optional.empty()
        : Optional.of(ledger.clone().addAllFrames(frames).build());
  }

  /** Returns when {@link #wake} is next due. */
  public static long dueTime(Ledger ledger) {
    return ledger.getDeadlineMs() > 0 ? ledger.getDeadlineMs() : ledger.getExpiryMs();
  }

  /** Takes a sound block. */
  public void add(Arrival arrival, long now) {
    FrameBlock block = Frames.parse(arrival);
    FrameHeader header = block.getHeader();
    Optional<Ledger.Entry> known =
        frames.stream()
            .filter(
                f ->
                    f.getHeader().getSatellite() == header.getSatellite()
                        && together(f, header.getCaptureTimeNs()))
            .findFirst();
    BitSet received = known.map(Assembly::received).orElseGet(BitSet::new);
    if (known.isPresent() && !known.get().getHeader().equals(header)) {
      outcomes.reject(
          arrival,
          Reason.CONFLICT,
          "the header differs from that of earlier blocks of satellite " + header.getSatellite());
    } else if (received.get(block.getIndex())
        || (known.isEmpty()
            && ledger.getCompletedCaptureTimesNsList().stream()
                .anyMatch(time -> together(time, header.getCaptureTimeNs())))) {
      Meters.blocks("duplicate").increment();
    } else if (known.isEmpty()
        && (frames.size() >= Limits.VIEWS
            || pixels(header) + frames.stream().mapToLong(f -> pixels(f.getHeader())).sum()
                > Limits.ACQUISITION_PIXELS)) {
      outcomes.reject(arrival, Reason.TOO_LARGE, "the acquisition has too many frames or pixels");
    } else {
      Meters.blocks("accepted").increment();
      known.ifPresentOrElse(frames::remove, () -> Meters.frames(header.getSatellite()).increment());
      received.set(block.getIndex());
      frames.add(
          Ledger.Entry.newBuilder()
              .setHeader(header)
              .setReceived(ByteString.copyFrom(received.toByteArray()))
              .build());
      store.put(key(header, block.getIndex()), arrival);
      postpone(now);
      if (received.cardinality() == Frames.blockCount(header)) {
        releaseIfWhole(now);
      }
    }
  }

  /** Starts the wait anew. */
  public void postpone(long now) {
    boolean waiting = frames.stream().anyMatch(f -> !f.getReleased());
    long deadline = now + settings.millis(Setting.DEADLINE_SECONDS);
    ledger
        .setDeadlineMs(waiting ? deadline : 0)
        .setExpiryMs(Math.max(deadline + 1, now + settings.millis(Setting.RETENTION_SECONDS)));
  }

  private void releaseIfWhole(long now) {
    List<Ledger.Entry> look = largestLook();
    if (look.size() >= Math.max(expected(look), settings.whole(Setting.MINIMUM_VIEWS))
        && look.stream().allMatch(Assembly::isWhole)) {
      release(look, now);
      List<Long> times = new ArrayList<>(ledger.getCompletedCaptureTimesNsList());
      times.add(captureTime(look));
      ledger
          .clearCompletedCaptureTimesNs()
          .addAllCompletedCaptureTimesNs(
              times.subList(Math.max(0, times.size() - REMEMBERED_LOOKS), times.size()));
      look.forEach(frame -> forget(frame, block -> {}));
      postpone(now);
    } else if (frames.size() == expected(look)
        && frames.stream().allMatch(Assembly::isWhole)
        && frames.stream().map(f -> f.getHeader().getSatellite()).distinct().count()
            == frames.size()) {
      closeWait(now); // Every satellite has been heard, so there is nothing to wait for.
    }
  }

  /** Acts on the deadline, or else on expiry. */
  public void wake(long now) {
    if (ledger.getDeadlineMs() > 0) {
      closeWait(now);
    } else {
      for (Ledger.Entry frame : List.copyOf(frames)) {
        forget(
            frame,
            block -> {
              if (!frame.getReleased()) {
                outcomes.reject(
                    block,
                    Reason.TOO_FEW_VIEWS,
                    "fewer than "
                        + settings.whole(Setting.MINIMUM_VIEWS)
                        + " views arrived in time");
              }
            });
      }
      ledger.clear();
    }
  }

  private void closeWait(long now) {
    ledger.setDeadlineMs(0);
    List<Ledger.Entry> look = largestLook();
    boolean enough = look.size() >= settings.whole(Setting.MINIMUM_VIEWS);
    if (!enough && ledger.getNextRevision() == 0) {
      outcomes.refuse(
          AcquisitionSummary.newBuilder()
              .setSchemaVersion(Frames.SCHEMA_VERSION)
              .setEdition(edition(look, now))
              .setSatellitesExpected(expected(look))
              .addAllViews(
                  look.stream()
                      .map(
                          f ->
                              ViewReport.newBuilder()
                                  .setSatellite(f.getHeader().getSatellite())
                                  .build())
                      .toList())
              .setRefusal(
                  "only "
                      + look.size()
                      + " simultaneous views arrived; minimum-views is "
                      + settings.whole(Setting.MINIMUM_VIEWS))
              .build());
      return;
    }
    for (Ledger.Entry stray : frames.stream().filter(f -> !enough || !look.contains(f)).toList()) {
      forget(
          stray,
          block -> {
            if (!stray.getReleased()) {
              outcomes.reject(
                  block,
                  Reason.NOT_SIMULTANEOUS,
                  "captured at "
                      + Geometries.instant(stray.getHeader().getCaptureTimeNs())
                      + ", apart from the other views");
            }
          });
    }
    if (enough && look.stream().anyMatch(f -> !f.getReleased())) {
      release(look, now);
      frames.replaceAll(frame -> frame.toBuilder().setReleased(true).build());
    }
  }

  private void release(List<Ledger.Entry> look, long now) {
    List<Arrival> blocks =
        look.stream()
            .flatMap(
                f -> received(f).stream().mapToObj(index -> store.get(key(f.getHeader(), index))))
            .toList();
    LongSummaryStatistics arrivals =
        blocks.stream().mapToLong(Arrival::getTimeMs).summaryStatistics();
    Meters.seconds(Meters.Step.SYNCHRONISATION).record(Math.max(0, now - arrivals.getMin()) / 1e3);
    outcomes.release(
        ReleasedViews.newBuilder()
            .setEdition(edition(look, now).setLastArrivalTimeMs(arrivals.getMax()))
            .addAllBlocks(blocks)
            .build());
    ledger.setNextRevision(ledger.getNextRevision() + 1);
  }

  private Edition.Builder edition(List<Ledger.Entry> look, long now) {
    return Edition.newBuilder()
        .setAcquisitionId(look.get(0).getHeader().getAcquisitionId())
        .setRevision(ledger.getNextRevision())
        .setReleaseTimeMs(now)
        .setCaptureTimeNs(captureTime(look));
  }

  private void forget(Ledger.Entry frame, Consumer<Arrival> last) {
    received(frame).stream()
        .mapToObj(index -> key(frame.getHeader(), index))
        .forEach(
            key -> {
              last.accept(store.get(key));
              store.remove(key);
            });
    frames.remove(frame);
  }

  /**
   * Returns the most frames that lie within the tolerance after one of them; the earliest such, by
   * satellite.
   */
  private List<Ledger.Entry> largestLook() {
    List<Ledger.Entry> best = List.of();
    for (long start :
        frames.stream().mapToLong(f -> f.getHeader().getCaptureTimeNs()).sorted().toArray()) {
      List<Ledger.Entry> look =
          frames.stream()
              .filter(f -> f.getHeader().getCaptureTimeNs() >= start && together(f, start))
              .toList();
      best = look.size() > best.size() ? look : best;
    }
    return best.stream()
        .sorted(Comparator.comparingInt(f -> f.getHeader().getSatellite()))
        .toList();
  }

  private boolean together(Ledger.Entry frame, long time) {
    return together(frame.getHeader().getCaptureTimeNs(), time);
  }

  private boolean together(long first, long second) {
    return Duration.between(Geometries.instant(first), Geometries.instant(second)).abs().toMillis()
        <= settings.millis(Setting.CAPTURE_TOLERANCE_SECONDS);
  }

  private static long captureTime(List<Ledger.Entry> look) {
    return look.stream()
        .mapToLong(f -> f.getHeader().getCaptureTimeNs())
        .sorted()
        .toArray()[look.size() / 2];
  }

  private static int expected(List<Ledger.Entry> look) {
    return look.stream().mapToInt(f -> f.getHeader().getSatellitesExpected()).max().orElseThrow();
  }

  private static BitSet received(Ledger.Entry frame) {
    return BitSet.valueOf(frame.getReceived().asReadOnlyByteBuffer());
  }

  private static boolean isWhole(Ledger.Entry frame) {
    return received(frame).cardinality() == Frames.blockCount(frame.getHeader());
  }

  private static long pixels(FrameHeader header) {
    return (long) header.getIntrinsics().getWidth() * header.getIntrinsics().getHeight();
  }

  private static String key(FrameHeader header, int index) {
    return header.getSatellite() + "/" + header.getCaptureTimeNs() + "/" + index;
  }
}
