package org.cloudct.cli.trials;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import org.cloudct.cli.station.LinkFaults;
import org.cloudct.operators.wire.Frames;
import org.cloudct.proto.v1.FrameBlock;

/** What can befall an acquisition on its way down. */
enum Mishap {
  NONE,
  DUPLICATES,
  LOST_BLOCKS,
  MISSING_VIEWS,
  LATE_VIEWS,
  TOO_FEW_VIEWS,
  DAMAGED_BLOCK,
  NAN_POSE,
  WRONG_CLOCK,
  STRAY_VIEW,
  FUTURE_SCHEMA;

  /**
   * Returns the blocks as they are sent, shuffled. Under {@link #LATE_VIEWS} the caller holds some
   * back.
   */
  List<FrameBlock> apply(List<FrameBlock> blocks, SplittableRandom random) {
    int victim = random.nextInt(blocks.get(0).getHeader().getSatellitesExpected());
    List<FrameBlock> changed =
        blocks.stream()
            .filter(
                block ->
                    switch (this) {
                      case MISSING_VIEWS -> block.getHeader().getSatellite() % 4 != victim % 4;
                      case TOO_FEW_VIEWS -> block.getHeader().getSatellite() == victim;
                      default -> true;
                    })
            .map(block -> block.getHeader().getSatellite() == victim ? spoil(block) : block)
            .toList();
    return new LinkFaults(true, this == LOST_BLOCKS ? 0.1 : 0, this == DUPLICATES ? 0.3 : 0)
        .apply(changed, random);
  }

  private FrameBlock spoil(FrameBlock block) {
    FrameBlock.Builder copy = block.toBuilder();
    long captured = block.getHeader().getCaptureTimeNs();
    switch (this) {
      case DAMAGED_BLOCK -> copy.setCrc32C(block.getCrc32C() + (block.getIndex() == 0 ? 1 : 0));
      case NAN_POSE -> copy.getHeaderBuilder().getPositionBuilder().setX(Double.NaN);
      case WRONG_CLOCK ->
          copy.getHeaderBuilder().setCaptureTimeNs(captured + Duration.ofDays(1000).toNanos());
      case STRAY_VIEW ->
          copy.getHeaderBuilder().setCaptureTimeNs(captured - Duration.ofSeconds(20).toNanos());
      case FUTURE_SCHEMA -> copy.setSchemaVersion(Frames.SCHEMA_VERSION + 1);
      default -> {
        return block;
      }
    }
    return copy.build();
  }
}
