package org.cloudct.cli.archive;

import com.google.protobuf.Parser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.archive.internal.Showcase;
import org.cloudct.cli.archive.internal.StoreChecksums;
import org.cloudct.cli.pictures.Figure;
import org.cloudct.cli.pictures.ProductPictures;
import org.cloudct.core.BadInputException;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.forecast.CloudVoxels;
import org.cloudct.core.product.Product;
import org.cloudct.operators.intake.FrameCheck;
import org.cloudct.operators.wire.Frames;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.ForecastRecord;
import org.jspecify.annotations.Nullable;

/**
 * A folder of products. Tiles wait on disk until their edition is whole; its store is then built
 * aside and moved into place. Every step can be repeated, so a crash loses and spoils nothing.
 */
public final class Archive {
  private static final String SUMMARY = "summary.pb";
  private static final String TILE = "tile-";

  private final Path folder;
  private final Path staging;
  private final Path summaries;
  private final ForecastShelf forecasts;

  /** The names of the tiles in each staging folder. */
  private final Map<Path, Set<Path>> staged = new HashMap<>();

  private @Nullable Showcase showcase;

  public Archive(Path folder) {
    this.folder = folder;
    forecasts = new ForecastShelf(folder);
    staging = folder.resolve(".cloudct/staging");
    summaries = folder.resolve(".cloudct/summaries");
  }

  public Path store(String id) {
    return folder.resolve(ArchiveName.of(id) + ".zarr");
  }

  public Path picture(String id) {
    return folder.resolve(ArchiveName.of(id) + ".png");
  }

  public Path page() {
    return folder.resolve("index.html");
  }

  /** Takes a tile, and returns the summary of its edition if that is now in place. */
  public Optional<AcquisitionSummary> add(CloudTile tile) {
    Tiles.decode(tile);
    if (!supersedes(tile.getEdition())) {
      return Optional.empty();
    }
    Path stage = stage(tile.getEdition());
    Path path = stage.resolve(TILE + tile.getRow() + "-" + tile.getColumn() + ".pb");
    WholeFiles.write(path, tile.toByteArray());
    tilesIn(stage).add(path);
    return publishIfWhole(stage);
  }

  /** Takes a summary, and returns it if its edition is now in place. */
  public Optional<AcquisitionSummary> add(AcquisitionSummary summary) {
    BadInputException.require(
        summary.getSchemaVersion() == Frames.SCHEMA_VERSION,
        "the summary's schema version is %d; this release reads %d",
        summary.getSchemaVersion(),
        Frames.SCHEMA_VERSION);
    if (!supersedes(summary.getEdition())) {
      return Optional.empty();
    }
    Path stage = stage(summary.getEdition());
    if (summary.getRefusal().isEmpty()) {
      WholeFiles.write(stage.resolve(SUMMARY), summary.toByteArray());
      return publishIfWhole(stage);
    }
    if (!Files.exists(store(summary.getEdition().getAcquisitionId()))) {
      list(summary, Double.NaN);
    }
    return Optional.empty();
  }

  /** Takes a forecast. */
  public void add(ForecastRecord forecast) {
    forecasts.add(forecast);
    Path listing = listing(forecast.getEdition());
    if (Files.exists(listing)) {
      show(
          showcase(),
          read(AcquisitionSummary.parser(), listing),
          listing.toFile().lastModified(),
          Double.NaN);
      showcase().writeTable();
    }
  }

  /** Deletes the passes that were both taken and filed before a time, and returns their names. */
  public List<String> deleteOlderThan(Instant time) {
    List<String> names = showcase().olderThan(time);
    for (String name : names) {
      // The catalogue goes last, so that a deletion that was cut short is taken up again.
      Stream.of(
              summaries.resolve(name + ".pb"),
              folder.resolve(name + ".zarr"),
              folder.resolve(name + ".png"))
          .forEach(WholeFiles::deleteTree);
      forecasts.delete(name);
      showcase().remove(name);
    }
    showcase().writeTable();
    return names;
  }

  /** Returns the name of every store that is there or should be, without its extension. */
  public List<String> storeNames() {
    return Stream.concat(
            WholeFiles.list(folder).stream().filter(path -> path.toString().endsWith(".zarr")),
            listings()
                .filter(path -> read(AcquisitionSummary.parser(), path).getRefusal().isEmpty()))
        .map(Archive::name)
        .distinct()
        .sorted()
        .toList();
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName()).replaceFirst("\\.\\w+$", "");
  }

  /**
   * Opens the pages for writing, and lists the passes that they lack, such as those of an earlier
   * release.
   */
  private Showcase showcase() {
    if (showcase == null) {
      Showcase opened = new Showcase(folder);
      listings()
          .filter(path -> !opened.lists(name(path)))
          .forEach(
              path ->
                  show(
                      opened,
                      read(AcquisitionSummary.parser(), path),
                      path.toFile().lastModified(),
                      Double.NaN));
      showcase = opened;
    }
    return showcase;
  }

  /** Brings the archive's page up to date with what it holds. */
  public void writePage() {
    showcase().writeTable();
  }

  private void show(Showcase pages, AcquisitionSummary summary, long filed, double cloudFraction) {
    List<ForecastShelf.Listing> known = forecasts.of(summary.getEdition().getAcquisitionId());
    ToDoubleFunction<ToDoubleFunction<ForecastShelf.Listing>> figure =
        value ->
            known.stream()
                .mapToDouble(value)
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN);
    pages.list(
        summary,
        new Showcase.Findings(
            filed,
            Double.isNaN(cloudFraction)
                ? figure.applyAsDouble(ForecastShelf.Listing::cloudFraction)
                : cloudFraction,
            figure.applyAsDouble(ForecastShelf.Listing::rain),
            known.stream()
                .collect(
                    Collectors.toMap(
                        ForecastShelf.Listing::name,
                        ForecastShelf.Listing::summary,
                        (first, second) -> first,
                        TreeMap::new))));
  }

  /** Returns a sentence for each forecast that an acquisition has so far. */
  public List<String> forecasts(String id) {
    return forecasts.of(id).stream().map(ForecastShelf.Listing::summary).toList();
  }

  /**
   * Returns the ids of the acquisitions that were put in place at or after a time, in ms since
   * 1970.
   */
  List<String> publishedSince(long time) {
    return listings()
        .filter(path -> path.toFile().lastModified() >= time)
        .map(path -> read(AcquisitionSummary.parser(), path))
        .filter(summary -> summary.getRefusal().isEmpty())
        .map(summary -> summary.getEdition().getAcquisitionId())
        .toList();
  }

  /** Returns when the archive last changed, in ms since 1970. */
  long lastPublished() {
    return listings().mapToLong(path -> path.toFile().lastModified()).max().orElse(0);
  }

  private Stream<Path> listings() {
    return WholeFiles.list(summaries).stream().filter(path -> path.toString().endsWith(".pb"));
  }

  private boolean supersedes(Edition edition) {
    FrameCheck.checkId(edition.getAcquisitionId());
    Path path = listing(edition);
    return !Files.exists(path)
        || Editions.supersedes(edition, read(AcquisitionSummary.parser(), path).getEdition());
  }

  private Optional<AcquisitionSummary> publishIfWhole(Path stage) {
    if (!Files.exists(stage.resolve(SUMMARY))) {
      return Optional.empty();
    }
    AcquisitionSummary summary = read(AcquisitionSummary.parser(), stage.resolve(SUMMARY));
    Edition edition = summary.getEdition();
    if (tilesIn(stage).size() < edition.getTileCount()) {
      return Optional.empty();
    }
    List<CloudTile> messages =
        tilesIn(stage).stream().sorted().map(path -> read(CloudTile.parser(), path)).toList();
    Product product = Editions.product(summary, messages);
    Path building = stage.resolve("building");
    WholeFiles.deleteTree(building);
    ZarrWriter writer = new ZarrWriter(building, product.toDataset());
    product.tiles().parallelStream().forEach(writer::write);
    draw(() -> ProductPictures.overview(summary, product), picture(edition.getAcquisitionId()));
    replace(building, store(edition.getAcquisitionId()), stage.resolve("replaced"));
    new StoreChecksums(folder, ArchiveName.of(edition.getAcquisitionId())).write();
    showcase().illustrate(edition.getAcquisitionId(), product);
    list(summary, CloudVoxels.of(product.grid(), product.tiles()).cloudFraction());
    for (Path other : WholeFiles.list(Objects.requireNonNull(stage.getParent()))) {
      if (other.compareTo(stage) <= 0) {
        WholeFiles.deleteTree(other);
        staged.remove(other);
      }
    }
    if (WholeFiles.list(stage.getParent()).isEmpty()) {
      WholeFiles.deleteTree(stage.getParent());
    }
    return Optional.of(summary);
  }

  /** Draws a picture, or complains if this machine cannot. */
  public static void draw(Supplier<Figure> figure, Path path) {
    try {
      figure.get().write(path);
    } catch (LinkageError | InternalError | BadInputException e) {
      // A machine without fonts can still keep the products.
      Terminal.complain("cannot draw " + path + " (are fontconfig and a font installed?): " + e);
    }
  }

  private static void replace(Path built, Path target, Path aside) {
    try {
      WholeFiles.deleteTree(aside);
      if (Files.exists(target)) {
        Files.move(target, aside, StandardCopyOption.ATOMIC_MOVE);
      }
      Files.move(built, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + target + ": " + e.getMessage(), e);
    }
  }

  /** The listing is written last: it is what says that an edition is in place. */
  private void list(AcquisitionSummary summary, double cloudFraction) {
    show(showcase(), summary, System.currentTimeMillis(), cloudFraction);
    showcase().writeTable();
    WholeFiles.write(
        listing(summary.getEdition()), summary.toBuilder().clearThumbnail().build().toByteArray());
  }

  private Path listing(Edition edition) {
    return summaries.resolve(ArchiveName.of(edition.getAcquisitionId()) + ".pb");
  }

  private Path stage(Edition edition) {
    return staging
        .resolve(ArchiveName.of(edition.getAcquisitionId()))
        .resolve(
            String.format(
                Locale.ROOT, "%019d-%010d", edition.getReleaseTimeMs(), edition.getRevision()));
  }

  private Set<Path> tilesIn(Path stage) {
    return staged.computeIfAbsent(
        stage,
        key ->
            WholeFiles.list(key).stream()
                .filter(path -> String.valueOf(path.getFileName()).startsWith(TILE))
                .collect(Collectors.toCollection(HashSet::new)));
  }

  static <T> T read(Parser<T> parser, Path path) {
    try {
      return parser.parseFrom(Files.readAllBytes(path));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + path + ": " + e.getMessage(), e);
    }
  }
}
