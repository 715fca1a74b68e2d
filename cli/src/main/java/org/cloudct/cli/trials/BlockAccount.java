package org.cloudct.cli.trials;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.cloudct.operators.wire.Frames;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.Arrival;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.DeadLetter;
import org.cloudct.proto.v1.FrameBlock;
import org.cloudct.proto.v1.Quality;
import org.cloudct.proto.v1.ViewReport;

/** Sets every block that was sent against the products and the dead letters. */
final class BlockAccount {
  /** For each frame by its Kafka key, the indices sent, and the number that a whole frame has. */
  private final Map<String, Set<Integer>> sent = new HashMap<>();

  private final Map<String, Integer> sizes = new HashMap<>();
  private final Map<String, Set<Integer>> lettered = new HashMap<>();
  private final Map<String, AcquisitionSummary> summaries = new HashMap<>();
  private final Map<String, Set<String>> tiles = new HashMap<>();

  void sent(FrameBlock block) {
    sent.computeIfAbsent(Frames.key(block), key -> new HashSet<>()).add(block.getIndex());
    sizes.put(Frames.key(block), Frames.blockCount(block.getHeader()));
  }

  void seen(DeadLetter letter) {
    FrameBlock block = Frames.parse(Arrival.newBuilder().setValue(letter.getOriginal()).build());
    lettered.computeIfAbsent(Frames.key(block), key -> new HashSet<>()).add(block.getIndex());
  }

  void seen(CloudTile tile) {
    Tiles.decode(tile);
    tiles
        .computeIfAbsent(Tiles.uniqueKey(tile.getEdition()), key -> new HashSet<>())
        .add(Tiles.key(tile));
  }

  void seen(AcquisitionSummary summary) {
    if (summary.getRefusal().isEmpty()) {
      summaries.put(
          Tiles.uniqueKey(summary.getEdition()), summary.toBuilder().clearThumbnail().build());
    }
  }

  /**
   * Returns, for each frame, the most of its blocks that went into an edition whose every tile
   * came.
   */
  private Map<String, Integer> used() {
    Map<String, Integer> used = new HashMap<>();
    summaries.forEach(
        (key, summary) -> {
          if (tiles.getOrDefault(key, Set.of()).size() == summary.getEdition().getTileCount()
              && !summary.getFlagsList().contains(Quality.FAILED)) {
            for (ViewReport view : summary.getViewsList()) {
              String frame = summary.getEdition().getAcquisitionId() + "/" + view.getSatellite();
              used.merge(frame, sizes.getOrDefault(frame, 0) - view.getBlocksLost(), Math::max);
            }
          }
        });
    return used;
  }

  /** Returns how many blocks are in neither a product nor a dead letter. */
  int unaccounted() {
    Map<String, Integer> used = used();
    return sent.entrySet().stream()
        .mapToInt(
            frame ->
                Math.max(
                    0,
                    frame.getValue().size()
                        - used.getOrDefault(frame.getKey(), 0)
                        - lettered.getOrDefault(frame.getKey(), Set.of()).size()))
        .sum();
  }

  Map<String, Object> figures() {
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("frames_sent", sent.size());
    figures.put("blocks_sent", sent.values().stream().mapToInt(Set::size).sum());
    figures.put("blocks_in_products", used().values().stream().mapToInt(Integer::intValue).sum());
    figures.put("blocks_in_dead_letters", lettered.values().stream().mapToInt(Set::size).sum());
    figures.put("blocks_unaccounted", unaccounted());
    figures.put(
        "acquisitions_with_product",
        summaries.values().stream()
            .map(summary -> summary.getEdition().getAcquisitionId())
            .distinct()
            .count());
    figures.put(
        "revisions",
        summaries.values().stream()
            .filter(summary -> summary.getEdition().getRevision() > 0)
            .count());
    return figures;
  }
}
