package org.cloudct.cli.commands;

import java.util.ArrayList;
import com.fasterxml.jackson.databind.node.ArrayNode;
import org.cloudct.core.BadInputException;
import org.cloudct.core.product.Calibration;
import java.util.concurrent.Callable;
import org.cloudct.core.geometry.Camera;
import java.util.Collections;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import org.cloudct.core.carving.Exposure;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.registration.FieldShift;
import java.util.function.Function;
import java.util.stream.IntStream;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Mixin;
import org.cloudct.models.inference.Model;
import org.jspecify.annotations.Nullable;
import com.fasterxml.jackson.databind.node.ObjectNode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import java.nio.file.Path;
import org.cloudct.cli.pictures.PosteriorPictures;
import org.cloudct.core.preparation.PreparedScene;
import org.cloudct.core.product.Product;
import org.cloudct.core.product.QualityFlag;
import java.util.Random;
import org.cloudct.core.scene.Scene;
import org.cloudct.core.scene.SceneFile;
import org.cloudct.models.inference.SceneReconstructor;
import org.cloudct.core.product.Scores;
import java.util.SplittableRandom;
import org.cloudct.cli.Terminal;
import org.cloudct.core.scene.View;
import org.cloudct.core.WholeFiles;

@Command(name = "evaluate", description = "Reconstructs scenes, and scores them against their truth.", footer = "%nExample: cloudct evaluate data/scenes/standard-*.nc.gz --plots scores")
public final class EvaluateCommand implements Callable<Integer> {
  private static final List<String> COLUMNS = List.of("epsilon", "delta", "abs_delta", "coverage", "nll", "crps", "carved_share", "registration_px");

  @Parameters(arity = "1..*", paramLabel = "SCENE", description = "Scene files that hold extinction.")
  private List<Path> scenes;

  @Mixin private ModelOptions options;
  @Mixin private MispointingOptions errors;

  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  @Option(names = "--drop-views", paramLabel = "N", description = "Leaves N random views out, and shuffles the rest.")
  private int dropped;

  @Option(names = "--plots", paramLabel = "DIR", description = "Draws a reliability diagram, and error against entropy.")
  private @Nullable Path plots;

  @Override
  public Integer call() {
    Map<String, double[]> rows = new LinkedHashMap<>();
    Calibration pooled = new Calibration();
    try (Model model = options.load()) {
      SceneReconstructor reconstructor = options.reconstructor(model, true);
      int status = Terminal.forEach(scenes, file -> rows.put(file.toString(), score(file, reconstructor, pooled)));
      if (rows.isEmpty()) { return status; }
      double[] mean = IntStream.range(0, COLUMNS.size()).mapToDouble(c -> rows.values().stream().mapToDouble(row -> row[c]).filter(Double::isFinite).average().orElse(Double.NaN)).toArray();
      if (json) { printJson(model.id(), rows, mean); } else { printTable(rows, mean); }
      if (plots != null) {
        PosteriorPictures.reliability(pooled).write(plots.resolve("reliability.png"));
        PosteriorPictures.errorAgainstEntropy(pooled).write(plots.resolve("error-against-entropy.png"));
      }
      return status;
    }
  }

  private double[] score(Path path, SceneReconstructor reconstructor, Calibration pooled) {
    SceneFile file = SceneFile.open(path);
    Field truth = file.truth();
    Scene exact = file.scene();
    BadInputException.require(dropped >= 0 && dropped < exact.views().size(), "--drop-views must leave at least one of the %d views", exact.views().size());
    SplittableRandom random = errors.random(WholeFiles.baseName(path));
    List<View> views = new ArrayList<>(exact.views());
    if (dropped > 0) { Collections.shuffle(views, new Random(random.nextLong())); }
    PreparedScene prepared = reconstructor.preparation().prepare(errors.mispointing().apply(exact.withViews(views.subList(dropped, views.size())), random));

    // Mispointing moves the whole field by a shift that no image can reveal. The score leaves it out.
    FieldShift freedom = new FieldShift(prepared.satellites().stream().map(v -> exact.views().get(v).camera()).toList(), exact.grid().centre());
    List<Camera> corrected = prepared.exposures().stream().map(Exposure::camera).toList();
    Product product = reconstructor.reconstruct(errors.mispointing().attitudeDegrees() > 0 ? prepared.shifted(freedom.between(corrected).times(-1)) : prepared);
    Scores scores = Scores.of(product, truth);
    Calibration calibration = new Calibration().add(product, truth);
    pooled.add(product, truth);
    if (!product.flags().isEmpty()) { Terminal.note(path + ": " + QualityFlag.describe(product.flags())); }
    return new double[] {scores.epsilon(), scores.delta(), Math.abs(scores.delta()), scores.coverage(), calibration.negativeLogLikelihood(), calibration.crps(), scores.carvedShare(), freedom.mismatch(corrected, exact.grid().corners())};
  }

  private static void printTable(Map<String, double[]> rows, double[] mean) {
    String name = "%-" + rows.keySet().stream().mapToInt(path -> Math.max(5, WholeFiles.baseName(Path.of(path)).length())).max().orElseThrow() + "s%s";
    Terminal.print(name, "scene", COLUMNS.stream().map(column -> String.format("%9s", "  " + column)).collect(Collectors.joining()));
    Function<double[], String> cells = row -> IntStream.range(0, row.length).mapToObj(c -> String.format(Locale.ROOT, "%" + Math.max(9, COLUMNS.get(c).length() + 2) + ".3f", row[c])).collect(Collectors.joining());
    rows.forEach((path, row) -> Terminal.print(name, WholeFiles.baseName(Path.of(path)), cells.apply(row)));
    Terminal.print(name, "mean", cells.apply(mean));
  }

  private static void printJson(String model, Map<String, double[]> rows, double[] mean) {
    ObjectNode result = fill(JsonNodeFactory.instance.objectNode().put("model_id", model), mean);
    ArrayNode list = result.putArray("scenes");
    rows.forEach((path, row) -> fill(list.addObject().put("scene", WholeFiles.baseName(Path.of(path))), row));
    Terminal.printJson(result);
  }

  private static ObjectNode fill(ObjectNode node, double[] row) {
    for (int c = 0; c < row.length; c++) {
      if (Double.isFinite(row[c])) { node.put(COLUMNS.get(c), row[c]); } else { node.putNull(COLUMNS.get(c)); }
    }
    return node;
  }
}
