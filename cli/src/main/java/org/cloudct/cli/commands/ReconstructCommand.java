package org.cloudct.cli.commands;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.station.PackedPass;
import org.cloudct.core.BadInputException;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.product.Product;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.core.scene.SceneFile;
import org.cloudct.models.inference.Model;
import org.cloudct.models.inference.SceneReconstructor;
import org.cloudct.operators.internal.FrameFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reconstruct",
    description = "Reconstructs scenes without a broker, and writes DIR/<base name>.nc.",
    footer = "%nExample: cloudct reconstruct data/scenes/field-01.nc.gz --out products")
public final class ReconstructCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "SCENE", description = "Scene files, or packed passes.")
  private List<Path> scenes;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where the products go.")
  private Path out;

  @Mixin private ModelOptions options;
  @Mixin private MethodOptions method;

  @Override
  public Integer call() {
    Set<Path> written = new HashSet<>();
    try (Model model = options.load()) {
      SceneReconstructor reconstructor = options.reconstructor(model, false);
      return Terminal.forEach(
          scenes,
          file -> {
            Path target = out.resolve(WholeFiles.baseName(file) + ".nc");
            BadInputException.require(
                !written.contains(target),
                "an earlier file has the same base name, and its product would be overwritten");
            scenes.forEach(input -> WholeFiles.requireDistinct(input, target));
            SceneFile scene =
                FrameFiles.holdsBlocks(file)
                    ? new SceneFile(
                        file.toString(),
                        BadInputException.naming(
                            file, () -> PackedPass.unpack(FrameFiles.read(file))))
                    : SceneFile.open(file);
            Product product =
                method
                    .reconstruct(reconstructor, reconstructor.preparation().prepare(scene.scene()))
                    .with(Product.packing(scene.packingSteps()));
            product.toDataset().write(target);
            written.add(target);
            product
                .flags()
                .forEach(
                    flag ->
                        Terminal.note(
                            file
                                + ": "
                                + QualityFlag.describe(List.of(flag))
                                + ": "
                                + flag.meaning()));
            product.diagnosis().ifPresent(cause -> Terminal.note(file + ": " + cause));
            Terminal.print("%s", target);
          });
    }
  }
}
