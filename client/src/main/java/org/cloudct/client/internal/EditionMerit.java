package org.cloudct.client.internal;

import java.util.Comparator;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.Quality;
import org.cloudct.proto.v1.ViewReport;

/** Which of an acquisition's editions is to be kept. */
public final class EditionMerit {
  /** Orders an acquisition's editions by when they were made. */
  public static final Comparator<Edition> AGE =
      Comparator.comparingLong(Edition::getFirstReleaseTimeMs)
          .thenComparingInt(Edition::getRevision)
          .thenComparingLong(Edition::getReleaseTimeMs);

  private static final Comparator<AcquisitionSummary> ORDER =
      Comparator.comparing((AcquisitionSummary summary) -> summary.getRefusal().isEmpty())
          .thenComparing(summary -> !summary.getFlagsList().contains(Quality.FAILED))
          .thenComparingInt(summary -> summary.getEdition().getSatellitesUsedCount())
          .thenComparingInt(
              summary ->
                  -summary.getViewsList().stream()
                      .filter(ViewReport::getUsed)
                      .mapToInt(ViewReport::getBlocksLost)
                      .sum())
          .thenComparing(AcquisitionSummary::getEdition, AGE);

  private EditionMerit() {}

  /**
   * Whether one edition is better than another of the same acquisition. Of equals, the later is.
   */
  public static boolean supersedes(AcquisitionSummary edition, AcquisitionSummary present) {
    return ORDER.compare(edition, present) > 0;
  }
}
