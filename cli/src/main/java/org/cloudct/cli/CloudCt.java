package org.cloudct.cli;

import org.cloudct.cli.commands.AdaptCommand;
import org.cloudct.cli.commands.ArchiveCommand;
import org.cloudct.cli.commands.BenchCommand;
import org.cloudct.cli.commands.CloudsCommand;
import org.cloudct.cli.commands.ConfigCommand;
import org.cloudct.cli.commands.DeadLettersCommand;
import org.cloudct.cli.commands.DemoCommand;
import org.cloudct.cli.commands.DoctorCommand;
import org.cloudct.cli.commands.EvaluateCommand;
import org.cloudct.cli.commands.ExportCommand;
import org.cloudct.cli.commands.ExtractCommand;
import org.cloudct.cli.commands.ForecastCommand;
import org.cloudct.cli.commands.IngestCommand;
import org.cloudct.cli.commands.PackCommand;
import org.cloudct.cli.commands.PlotCommand;
import org.cloudct.cli.commands.PosteriorCommand;
import org.cloudct.cli.commands.ReconstructCommand;
import org.cloudct.cli.commands.RecordCommand;
import org.cloudct.cli.commands.RegridCommand;
import org.cloudct.cli.commands.RenderCommand;
import org.cloudct.cli.commands.ReplayCommand;
import org.cloudct.cli.commands.ReprocessCommand;
import org.cloudct.cli.commands.RolloutCommand;
import org.cloudct.cli.commands.RunCommand;
import org.cloudct.cli.commands.SampleCommand;
import org.cloudct.cli.commands.SimulateCommand;
import org.cloudct.cli.commands.SoakCommand;
import org.cloudct.cli.commands.StudyCommand;
import org.cloudct.cli.commands.TailCommand;
import org.cloudct.cli.commands.TrainCommand;
import org.cloudct.cli.commands.UnpackCommand;
import org.cloudct.cli.commands.VerifyCommand;
import org.cloudct.cli.commands.ViewCommand;
import org.cloudct.cli.internal.Launcher;
import org.cloudct.core.internal.Software;
import org.cloudct.models.network.ModelFile;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code cloudct} command. */
@Command(
    name = "cloudct",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = CloudCt.Version.class,
    showDefaultValues = true,
    description = "Turns multi-view satellite images into 3D cloud extinction, with uncertainty.",
    footer = "%nExample: cloudct demo",
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      IngestCommand.class,
      ReplayCommand.class,
      ArchiveCommand.class,
      VerifyCommand.class,
      TailCommand.class,
      DeadLettersCommand.class,
      ReprocessCommand.class,
      ReconstructCommand.class,
      EvaluateCommand.class,
      PosteriorCommand.class,
      PlotCommand.class,
      ViewCommand.class,
      ExtractCommand.class,
      SampleCommand.class,
      CloudsCommand.class,
      RegridCommand.class,
      PackCommand.class,
      UnpackCommand.class,
      RenderCommand.class,
      SimulateCommand.class,
      TrainCommand.class,
      ExportCommand.class,
      AdaptCommand.class,
      RolloutCommand.class,
      ForecastCommand.class,
      RecordCommand.class,
      StudyCommand.class,
      BenchCommand.class,
      SoakCommand.class,
      ConfigCommand.class,
      DoctorCommand.class,
      AutoComplete.GenerateCompletion.class
    })
public final class CloudCt {
  /** The exit status for wrong usage or bad input. */
  public static final int BAD_INPUT = Terminal.BAD_INPUT;

  private CloudCt() {}

  public static void main(String[] arguments) {
    Launcher.exit(new CloudCt(), arguments);
  }

  /** Runs a command, and returns its exit status. */
  public static int run(String... arguments) {
    return Launcher.run(new CloudCt(), arguments);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"cloudct " + Software.VERSION, "model " + ModelFile.shipped().id()};
    }
  }
}
