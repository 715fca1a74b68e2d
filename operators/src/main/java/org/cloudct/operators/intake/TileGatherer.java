package org.cloudct.operators.intake;

import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.cloudct.operators.serial.MessageType;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.EditionTiles;

/** Holds an edition's tiles until it has them all. Tiles that were sent twice expire. */
public final class TileGatherer extends KeyedProcessFunction<String, CloudTile, EditionTiles> {
  private static final long serialVersionUID = 1;

  /** Under overload, the rest of an edition may wait for hours behind fresher ones. */
  private static final long PATIENCE_MILLIS = 24 * 3_600_000L;

  private transient MapState<String, CloudTile> tiles;
  private transient ValueState<Integer> count;
  private transient ValueState<Long> expiry;

  @Override
  public void open(OpenContext context) {
    tiles =
        getRuntimeContext()
            .getMapState(
                new MapStateDescriptor<>(
                    "tiles", Types.STRING, new MessageType<>(CloudTile.class)));
    count = getRuntimeContext().getState(new ValueStateDescriptor<>("count", Types.INT));
    expiry = getRuntimeContext().getState(new ValueStateDescriptor<>("expiry", Types.LONG));
  }

  @Override
  public void processElement(CloudTile tile, Context context, Collector<EditionTiles> out)
      throws Exception {
    String place = tile.getColumn() + "/" + tile.getRow();
    if (tiles.contains(place)) {
      return;
    }
    if (expiry.value() == null) {
      expiry.update(context.timerService().currentProcessingTime() + PATIENCE_MILLIS);
      context.timerService().registerProcessingTimeTimer(expiry.value());
    }
    tiles.put(place, tile);
    count.update(Objects.requireNonNullElse(count.value(), 0) + 1);
    if (count.value() >= tile.getEdition().getTileCount()) {
      out.collect(EditionTiles.newBuilder().addAllTiles(tiles.values()).build());
      context.timerService().deleteProcessingTimeTimer(expiry.value());
      forget();
    }
  }

  @Override
  public void onTimer(long due, OnTimerContext context, Collector<EditionTiles> out) {
    forget();
  }

  private void forget() {
    tiles.clear();
    count.clear();
    expiry.clear();
  }
}
