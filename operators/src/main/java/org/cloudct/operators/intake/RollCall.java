package org.cloudct.operators.intake;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Which satellites have been heard since the last two acquisitions began. */
final class RollCall {
  private static final int MISSED_PASSES = 2;

  /** For each satellite, the number of acquisitions that had been made when it was last heard. */
  private final Map<Integer, Long> lastHeard = new HashMap<>();

  private long acquisitions;

  synchronized void heard(int satellite) {
    lastHeard.put(satellite, acquisitions);
  }

  synchronized void tookPart(Set<Integer> satellites) {
    satellites.forEach(this::heard);
    acquisitions++;
  }

  synchronized boolean areSilentBut(Set<Integer> satellites) {
    return acquisitions >= MISSED_PASSES
        && lastHeard.entrySet().stream()
            .allMatch(
                last ->
                    satellites.contains(last.getKey())
                        || last.getValue() < acquisitions - MISSED_PASSES);
  }
}
