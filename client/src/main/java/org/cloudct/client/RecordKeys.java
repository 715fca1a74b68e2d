package org.cloudct.client;

import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.ForecastRecord;
import org.cloudct.proto.v1.FrameBlock;

/** The Kafka keys of a station's records. */
public final class RecordKeys {
  private RecordKeys() {}

  /**
   * Returns the name of an edition's acquisition: its id and, if an earlier one had that id, its
   * capture time.
   */
  public static String acquisition(Edition edition) {
    return edition.getDistinctName().isEmpty()
        ? edition.getAcquisitionId()
        : edition.getDistinctName();
  }

  /** This keeps a frame's blocks on one partition. */
  public static String of(FrameBlock block) {
    return block.getHeader().getAcquisitionId() + "/" + block.getHeader().getSatellite();
  }

  public static String of(Edition edition) {
    return acquisition(edition) + "/" + edition.getRevision();
  }

  public static String of(CloudTile tile) {
    return of(tile.getEdition()) + "/" + tile.getColumn() + "/" + tile.getRow();
  }

  public static String of(ForecastRecord forecast) {
    return of(forecast.getEdition())
        + (forecast.hasSolar() ? "/" + forecast.getSolar().getFarm() : "");
  }

  /** Returns a name that differs even between two jobs' editions of the same revision. */
  public static String unique(Edition edition) {
    return of(edition) + "/" + edition.getReleaseTimeMs();
  }
}
