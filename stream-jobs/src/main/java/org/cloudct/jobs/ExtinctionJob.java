package org.cloudct.jobs;

import com.google.protobuf.Message;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.AsyncDataStream;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.cloudct.operators.intake.DeadLetters;
import org.cloudct.operators.intake.FrameValidator;
import org.cloudct.operators.intake.ViewSynchronizer;
import org.cloudct.operators.serial.MessageType;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.operators.work.CoRegistration;
import org.cloudct.operators.work.Summariser;
import org.cloudct.operators.work.TileInference;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.Arrival;
import org.cloudct.proto.v1.BatchOrder;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.Parcel;
import org.cloudct.proto.v1.ReleasedViews;
import org.cloudct.proto.v1.SummaryPart;

/**
 * The job that turns frames into tiles of extinction. Savepoints name its operators by their uids.
 */
final class ExtinctionJob {
  /**
   * What Flink lets a task hold. The functions keep far fewer, but must be able to take back all
   * that a larger job had queued.
   */
  static final int MOST_RESTORED = 20_000;

  private static final MessageType<Parcel> PARCEL = new MessageType<>(Parcel.class);

  private ExtinctionJob() {}

  static void define(StreamExecutionEnvironment flink, Settings settings) {
    Topics topics = new Topics(settings, settings.text(Setting.GROUP_ID));
    int light = Topics.lightTasks(flink);
    SingleOutputStreamOperator<Arrival> sound =
        topics
            .read(flink, Setting.FRAMES_TOPIC)
            .process(new FrameValidator(settings), new MessageType<>(Arrival.class))
            .name("validate")
            .uid("validate")
            .setParallelism(light);

    SingleOutputStreamOperator<ReleasedViews> released =
        sound
            .keyBy(Arrival::getAcquisitionId, Types.STRING)
            .process(new ViewSynchronizer(settings), new MessageType<>(ReleasedViews.class))
            .name("synchronise")
            .uid("synchronise")
            .setParallelism(light);

    DataStream<Parcel> planned =
        AsyncDataStream.unorderedWait(
                released, new CoRegistration(settings), 0, TimeUnit.SECONDS, MOST_RESTORED)
            .returns(PARCEL)
            .name("co-register and cut")
            .uid("register")
            .setParallelism(light);

    DataStream<BatchOrder> orders =
        pick(planned, Parcel::hasOrder, Parcel::getOrder, BatchOrder.class).rebalance();

    DataStream<Parcel> made =
        AsyncDataStream.unorderedWait(
                orders,
                new TileInference(settings),
                0,
                TimeUnit.SECONDS,
                MOST_RESTORED + settings.whole(Setting.QUEUE_BATCHES))
            .returns(PARCEL)
            .name("carve and infer")
            .uid("infer");

    DataStream<AcquisitionSummary> summaries =
        parts(planned)
            .union(parts(made))
            .keyBy(part -> Tiles.uniqueKey(part.getSummary().getEdition()), Types.STRING)
            .process(new Summariser(settings), new MessageType<>(AcquisitionSummary.class))
            .name("summarise")
            .uid("summarise")
            .setParallelism(light);

    topics.write(
        pick(made, Parcel::hasTile, Parcel::getTile, CloudTile.class),
        Setting.PRODUCTS_TOPIC,
        Tiles::key);
    topics.write(
        summaries.union(released.getSideOutput(ViewSynchronizer.REFUSALS)),
        Setting.ACQUISITIONS_TOPIC,
        summary -> Tiles.key(summary.getEdition()));
    topics.write(
        sound.getSideOutput(DeadLetters.TAG).union(released.getSideOutput(DeadLetters.TAG)),
        Setting.DEAD_LETTERS_TOPIC,
        DeadLetters::key);
  }

  private static DataStream<SummaryPart> parts(DataStream<Parcel> parcels) {
    return pick(parcels, Parcel::hasPart, Parcel::getPart, SummaryPart.class);
  }

  /** Unwraps one kind of parcel, in the tasks that made it. */
  static <T extends Message> DataStream<T> pick(
      DataStream<Parcel> parcels,
      FilterFunction<Parcel> has,
      MapFunction<Parcel, T> content,
      Class<T> type) {
    int tasks = parcels.getParallelism();
    return parcels
        .filter(has)
        .setParallelism(tasks)
        .map(content, new MessageType<>(type))
        .setParallelism(tasks);
  }
}
