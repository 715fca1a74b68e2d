package org.cloudct.cli.archive.internal;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.imageio.ImageIO;
import org.cloudct.cli.archive.ArchiveName;
import org.cloudct.cli.pictures.CloudbowPictures;
import org.cloudct.cli.pictures.ProductPictures;
import org.cloudct.client.RecordKeys;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.product.Product;
import org.cloudct.core.product.QualityFlag;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.viewer.Viewer;

/**
 * How people and catalogue tools find an archive's passes. All of it can be made again from the
 * stores and their summaries.
 */
public final class Showcase {
  private static final int THUMBNAIL_SIDE = 112;

  private final Path archive;
  private final Catalogue catalogue;
  private final Stac stac;

  /**
   * What is known of a pass beside its summary.
   *
   * @param filed ms since 1970
   * @param cloudFraction NaN leaves it as it was listed
   * @param rain NaN if no forecast gives it
   * @param forecasts what each says, by the name of its files
   */
  public record Findings(
      long filed, double cloudFraction, double rain, Map<String, String> forecasts) {}

  public Showcase(Path archive) {
    this.archive = archive;
    catalogue = new Catalogue(archive);
    stac = new Stac(archive);
    WholeFiles.write(
        archive.resolve("archive.js"),
        out -> {
          try (InputStream in =
              Objects.requireNonNull(Showcase.class.getResourceAsStream("/org/cloudct/cli/archive/archive.js"))) {
            in.transferTo(out);
          }
        });
  }

  public boolean lists(String name) {
    return catalogue
        .find(name)
        .filter(entry -> entry.shelf() < 0 || stac.reaches(entry))
        .isPresent();
  }

  /** Writes a product's viewer, its cloudbows and its thumbnail. */
  public void illustrate(String id, Product product) {
    String name = ArchiveName.of(id);
    Path folder = PassEntry.folder(archive, name);
    WholeFiles.deleteTree(folder.resolve("data"));
    new Viewer(folder, id, "../../" + Pages.link(name) + ".png").write(product);
    WholeFiles.deleteTree(folder.resolve(Pages.CLOUDBOWS));
    if (!product.cloudbows().isEmpty()) {
      Drawing.attempt(() -> CloudbowPictures.of(product.cloudbows()), folder.resolve(Pages.CLOUDBOWS));
    }
    ImageIO.setUseCache(false);
    WholeFiles.write(
        folder.resolve(Pages.THUMBNAIL),
        out -> ImageIO.write(ProductPictures.thumbnail(product, THUMBNAIL_SIDE), "png", out));
  }

  /** Lists a pass, or brings its listing up to date. {@link #writeTable} then shows it. */
  public void list(AcquisitionSummary summary, Findings findings) {
    String name = ArchiveName.of(RecordKeys.acquisition(summary.getEdition()));
    Path folder = PassEntry.folder(archive, name);
    Optional<PassEntry> before = catalogue.find(name);
    boolean refused = !summary.getRefusal().isEmpty();
    Instant time = Geometries.instant(summary.getEdition().getCaptureTimeNs());
    PassEntry bare =
        new PassEntry(
            name,
            time.toEpochMilli(),
            time.atZone(ZoneOffset.UTC).toLocalDate().toString(),
            findings.filed(),
            refused
                ? -1
                : before
                    .map(PassEntry::shelf)
                    .filter(shelf -> shelf >= 0)
                    .orElseGet(() -> catalogue.openShelf(Stac.SHELF)),
            refused
                ? List.of("refused")
                : Tiles.decode(summary.getFlagsList()).stream()
                    .map(flag -> QualityFlag.describe(List.of(flag)))
                    .toList(),
            Double.isNaN(findings.cloudFraction())
                ? before.map(PassEntry::cloudFraction).orElse(-1.0)
                : findings.cloudFraction(),
            findings.rain() >= 0 ? findings.rain() : -1,
            "");
    PassEntry entry =
        bare.withRow(Pages.row(summary, bare, Files.exists(folder.resolve(Pages.THUMBNAIL))));
    WholeFiles.write(
        folder.resolve("index.html"),
        Pages.pass(summary, entry, file -> Files.exists(folder.resolve(file)), findings.forecasts())
            .getBytes(StandardCharsets.UTF_8));
    catalogue.put(entry);
    if (!refused) {
      stac.item(summary, entry);
      stac.shelf(catalogue, entry.shelf());
    }
    DurableFiles.syncTree(folder);
  }

  public void writeTable() {
    WholeFiles.write(
        archive.resolve("index.html"), Pages.index(catalogue).getBytes(StandardCharsets.UTF_8));
  }

  /** Returns the names of the passes that were both taken and filed before a time. */
  public List<String> olderThan(Instant time) {
    return catalogue
        .newestFirst()
        .filter(entry -> Math.max(entry.time(), entry.filed()) < time.toEpochMilli())
        .map(PassEntry::name)
        .toList();
  }

  public void remove(String name) {
    WholeFiles.deleteTree(PassEntry.folder(archive, name));
    WholeFiles.deleteTree(archive.resolve(Stac.itemPath(name)));
    catalogue
        .find(name)
        .ifPresent(
            entry -> {
              catalogue.put(entry.withRow(""));
              if (entry.shelf() >= 0) {
                stac.shelf(catalogue, entry.shelf());
              }
            });
  }
}
