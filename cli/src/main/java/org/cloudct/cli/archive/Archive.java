package org.cloudct.cli.archive;

import com.google.protobuf.Parser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.pictures.Figure;
import org.cloudct.cli.pictures.ProductPictures;
import org.cloudct.core.BadInputException;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.product.Product;
import org.cloudct.operators.intake.FrameCheck;
import org.cloudct.operators.wire.Frames;
import org.cloudct.operators.wire.Tiles;
import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.proto.v1.CloudTile;
import org.cloudct.proto.v1.Edition;
import org.cloudct.proto.v1.ForecastRecord;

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
      list(summary);
    }
    return Optional.empty();
  }

  /** Takes a forecast. */
  public void add(ForecastRecord forecast) {
    forecasts.add(forecast);
    writePage(
        latest().limit(IndexPage.MOST_LISTED).map(path -> read(AcquisitionSummary.parser(), path)));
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
    list(summary);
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

  static void draw(Supplier<Figure> figure, Path path) {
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
  private void list(AcquisitionSummary summary) {
    Path own = listing(summary.getEdition());
    writePage(
        Stream.concat(
            Stream.of(summary),
            latest()
                .filter(path -> !path.equals(own))
                .limit(IndexPage.MOST_LISTED - 1)
                .map(path -> read(AcquisitionSummary.parser(), path))));
    WholeFiles.write(own, summary.toBuilder().clearThumbnail().build().toByteArray());
  }

  private Stream<Path> latest() {
    return listings()
        .map(path -> Map.entry(-path.toFile().lastModified(), path))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue);
  }

  private void writePage(Stream<AcquisitionSummary> listed) {
    WholeFiles.write(
        page(), IndexPage.of(listed.toList(), forecasts::of).getBytes(StandardCharsets.UTF_8));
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
