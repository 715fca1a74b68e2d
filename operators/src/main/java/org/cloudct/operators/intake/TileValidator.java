package org.cloudct.operators.intake;

import com.google.protobuf.InvalidProtocolBufferException;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.cloudct.core.BadInputException;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.Arrival;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.DeadLetter;

/** Passes sound product tiles on, and sends any other record to the dead letters. */
public final class TileValidator extends ProcessFunction<Arrival, CloudTile> {
  private static final long serialVersionUID = 1;

  @Override
  public void processElement(Arrival arrival, Context context, Collector<CloudTile> out) {
    CloudTile tile;
    try {
      tile = CloudTile.parseFrom(arrival.getValue());
      Tiles.decode(tile);
    } catch (InvalidProtocolBufferException | BadInputException e) {
      context.output(
          DeadLetters.TAG,
          DeadLetters.of(
              arrival, DeadLetter.Reason.UNDECODABLE, "not a CloudTile: " + e.getMessage()));
      return;
    }
    out.collect(tile);
  }
}
