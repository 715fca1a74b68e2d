package org.cloudct.jobs;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.cloudct.core.BadInputException;
import org.cloudct.jobs.internal.TopicMaker;
import org.cloudct.models.inference.Model;
import org.cloudct.operators.settings.Setting;
import org.cloudct.operators.settings.Settings;
import org.cloudct.operators.settings.SettingsFile;

/** The streaming jobs, and the entry point of the jar that a cluster runs. */
public enum Job {
  /** From frames to tiles of extinction. */
  EXTINCTION,
  /** From those tiles to forecasts. */
  FORECAST;

  /** Submits a job. The arguments are a settings file and, for the second job, {@code forecast}. */
  public static void main(String[] arguments) throws Exception {
    BadInputException.require(
        arguments.length == 1
            || (arguments.length == 2 && arguments[1].matches("(?i)extinction|forecast")),
        "give a settings file, and then 'extinction' or 'forecast'");
    Job job = arguments.length == 1 ? EXTINCTION : valueOf(arguments[1].toUpperCase(Locale.ROOT));
    Settings settings = SettingsFile.read(Path.of(arguments[0]));
    BadInputException.require(
        !settings.text(Setting.BOOTSTRAP_SERVERS).isEmpty(),
        "%s: bootstrap-servers must be set",
        arguments[0]);
    job.prepareTopics(settings);
    StreamExecutionEnvironment flink =
        StreamExecutionEnvironment.getExecutionEnvironment(FlinkOptions.of(settings));
    job.define(flink, settings);
    flink.executeAsync("cloudct-" + job.name().toLowerCase(Locale.ROOT));
  }

  /**
   * Makes the topics that do not exist yet, and refuses to go on without those that this job uses.
   */
  public void prepareTopics(Settings settings) {
    TopicMaker.prepare(
        settings,
        switch (this) {
          case EXTINCTION ->
              List.of(
                  Setting.FRAMES_TOPIC,
                  Setting.PRODUCTS_TOPIC,
                  Setting.ACQUISITIONS_TOPIC,
                  Setting.DEAD_LETTERS_TOPIC);
          case FORECAST ->
              List.of(Setting.PRODUCTS_TOPIC, Setting.FORECASTS_TOPIC, Setting.DEAD_LETTERS_TOPIC);
        });
  }

  /** Adds the job's graph to an environment. */
  public void define(StreamExecutionEnvironment flink, Settings settings) {
    switch (this) {
      case EXTINCTION -> ExtinctionJob.define(flink, settings);
      case FORECAST -> ForecastJob.define(flink, settings);
    }
  }

  /** Refuses, in this process, a model, device or file on which the job's tasks would fail. */
  public void check(Settings settings) {
    switch (this) {
      case EXTINCTION -> new Model(settings.model(), settings.inference(), 0).close();
      case FORECAST -> settings.sounding();
    }
  }
}
