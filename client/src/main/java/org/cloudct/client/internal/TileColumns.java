package org.cloudct.client.internal;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cloudct.client.FrameCodec;
import org.cloudct.client.MalformedMessageException;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.PlacedGrid;
import org.cloudct.proto.v1.PosteriorTable;
import org.cloudct.proto.v1.VoxelTable;

/**
 * A tile's table in physical units. Voxels that are neither listed nor unseen are clear air.
 *
 * @param voxels ascending places (k ny + j) nx + i in the tile
 * @param statistics for each listed voxel: median, mode, mean, deviation, 5th and 95th percentile,
 *     and entropy
 * @param ground its z under each column, m; none where it is at 0
 * @param posterior as it was sent; of no bins if it was not
 * @param misfit of each column; none if the tile was not checked
 */
public record TileColumns(
    int nx,
    int ny,
    int[] voxels,
    float[][] statistics,
    BitSet unseen,
    Optional<WaterColumns> water,
    float[] ground,
    PosteriorTable posterior,
    float[] misfit) {
  /** The step in which a column's misfit is sent. */
  public static final float MISFIT_STEP = 1f / 16;

  /** Columns along a tile's side. */
  public static final int SIDE = 32;

  private static final int MOST_TABLE_BYTES = 1 << 28;

  /** Reads a tile, and refuses a damaged one. */
  public static TileColumns decode(CloudTile tile) {
    MalformedMessageException.require(
        tile.getSchemaVersion() == FrameCodec.SCHEMA_VERSION,
        "the tile's schema version is %d; this release reads %d",
        tile.getSchemaVersion(),
        FrameCodec.SCHEMA_VERSION);
    PlacedGrid grid = tile.getEdition().getGrid();
    int nx = length(grid.getNx(), tile.getColumn());
    int ny = length(grid.getNy(), tile.getRow());
    MalformedMessageException.require(
        nx > 0 && ny > 0, "tile (%d, %d) is outside the grid", tile.getColumn(), tile.getRow());
    VoxelTable table;
    try {
      table = VoxelTable.parseFrom(Payloads.expand(tile.getVoxels().newInput(), MOST_TABLE_BYTES));
    } catch (InvalidProtocolBufferException e) {
      throw new MalformedMessageException("the tile's voxels are damaged", e);
    }
    int count = table.getIndexStepsCount();
    long size = (long) nx * ny * grid.getNz();
    BitSet unseen = BitSet.valueOf(table.getUnseen().asReadOnlyByteBuffer());
    MalformedMessageException.require(
        IntStream.of(
                    table.getMedianCount(),
                    table.getModeCount(),
                    table.getMeanCount(),
                    table.getDeviationCount(),
                    table.getBelowCount(),
                    table.getAboveCount(),
                    table.getEntropyCount())
                .allMatch(n -> n == count)
            && table.getIndexStepsList().stream().mapToLong(Integer::toUnsignedLong).sum() < size
            && unseen.length() <= size,
        "the tile's columns do not fit it");
    MalformedMessageException.require(
        !table.hasPosterior()
            || (long) table.getPosterior().getBins() * count
                == table.getPosterior().getRoots().size(),
        "the tile's posteriors do not fit it");
    int[] voxels = new int[count];
    for (int n = 0; n < count; n++) {
      voxels[n] = table.getIndexSteps(n) + (n == 0 ? 0 : voxels[n - 1]);
    }
    return new TileColumns(
        nx,
        ny,
        voxels,
        statistics(table, tile),
        unseen,
        table.hasWater()
            ? Optional.of(WaterColumns.decode(table.getWater(), voxels, nx * ny))
            : Optional.empty(),
        ground(table, nx * ny),
        table.getPosterior(),
        misfit(table, nx * ny));
  }

  private static float[] misfit(VoxelTable table, int columns) {
    float[] misfit = new float[table.getMisfit().size()];
    MalformedMessageException.require(
        misfit.length == 0 || misfit.length == columns, "the tile's misfit does not fit it");
    IntStream.range(0, misfit.length)
        .forEach(c -> misfit[c] = MISFIT_STEP * (table.getMisfit().byteAt(c) & 0xff));
    return misfit;
  }

  /** Returns the columns of the tile at some place along an axis; none if it is outside. */
  private static int length(int whole, int place) {
    return (int) Math.max(0, Math.min(SIDE, whole - SIDE * Integer.toUnsignedLong(place)));
  }

  private static float[][] statistics(VoxelTable table, CloudTile tile) {
    float[][] statistics = new float[7][table.getMedianCount()];
    for (int n = 0; n < table.getMedianCount(); n++) {
      int median = table.getMedian(n);
      int[] units = {
        median,
        median + table.getMode(n),
        median + table.getMean(n),
        table.getDeviation(n),
        median - table.getBelow(n),
        median + table.getAbove(n)
      };
      for (int s = 0; s < units.length; s++) {
        statistics[s][n] = units[s] * tile.getExtinctionStep();
      }
      statistics[units.length][n] = table.getEntropy(n) * tile.getEntropyStep();
    }
    return statistics;
  }

  private static float[] ground(VoxelTable table, int columns) {
    float[] heights = new float[table.getGroundStepsCount()];
    MalformedMessageException.require(
        heights.length == 0 || heights.length == columns, "the tile's ground does not fit it");
    for (int n = 0; n < heights.length; n++) {
      heights[n] = table.getGroundSteps(n) + (n == 0 ? 0 : heights[n - 1]);
    }
    return heights;
  }
}
