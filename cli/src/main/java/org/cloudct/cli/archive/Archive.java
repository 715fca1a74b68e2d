package org.cloudct.cli.archive;

import org.cloudct.proto.v1.AcquisitionSummary;
import org.cloudct.core.BadInputException;
import org.cloudct.proto.v1.CloudTile;
import java.util.stream.Collectors;
import java.util.Comparator;
import org.cloudct.proto.v1.Edition;
import java.nio.file.Files;
import org.cloudct.operators.intake.FrameCheck;
import org.cloudct.operators.wire.Frames;
import java.util.HashMap;
import java.util.HashSet;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.nio.file.Path;
import org.cloudct.core.product.Product;
import org.cloudct.cli.pictures.ProductPictures;
import java.util.Set;
import java.nio.charset.StandardCharsets;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import org.cloudct.cli.Terminal;
import org.cloudct.operators.wire.Tiles;
import java.io.UncheckedIOException;
import org.cloudct.core.WholeFiles;

import com.google.protobuf.Parser;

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
  /** The names of the tiles in each staging folder. */
  private final Map<Path, Set<Path>> staged = new HashMap<>();

  public Archive(Path folder) {
    this.folder = folder;
    staging = folder.resolve(".cloudct/staging");
    summaries = folder.resolve(".cloudct/summaries");
  }

  public Path store(String id) { return folder.resolve(ArchiveName.of(id) + ".zarr"); }

  public Path picture(String id) { return folder.resolve(ArchiveName.of(id) + ".png"); }

  public Path page() { return folder.resolve("index.html"); }

  /** Takes a tile, and returns the summary of its edition if that is now in place. */
  public Optional<AcquisitionSummary> add(CloudTile tile) {
    Tiles.decode(tile);
    if (!supersedes(tile.getEdition())) { return Optional.empty(); }
    Path stage = stage(tile.getEdition());
    Path path = stage.resolve(TILE + tile.getRow() + "-" + tile.getColumn() + ".pb");
    WholeFiles.write(path, tile.toByteArray());
    tilesIn(stage).add(path);
    return publishIfWhole(stage);
  }

  /** Takes a summary, and returns it if its edition is now in place. */
  public Optional<AcquisitionSummary> add(AcquisitionSummary summary) {
    BadInputException.require(summary.getSchemaVersion() == Frames.SCHEMA_VERSION, "the summary's schema version is %d; this release reads %d", summary.getSchemaVersion(), Frames.SCHEMA_VERSION);
    if (!supersedes(summary.getEdition())) { return Optional.empty(); }
    Path stage = stage(summary.getEdition());
    if (summary.getRefusal().isEmpty()) {
      WholeFiles.write(stage.resolve(SUMMARY), summary.toByteArray());
      return publishIfWhole(stage);
    }
    if (!Files.exists(store(summary.getEdition().getAcquisitionId()))) { list(summary); }
    return Optional.empty();
  }

  /** Returns the ids of the acquisitions that were put in place at or after a time, in ms since 1970. */
  List<String> publishedSince(long time) {
    return listings().filter(path -> path.toFile().lastModified() >= time).map(path -> read(AcquisitionSummary.parser(), path))
        .filter(summary -> summary.getRefusal().isEmpty()).map(summary -> summary.getEdition().getAcquisitionId()).toList();
  }

  /** Returns when the archive last changed, in ms since 1970. */
  long lastPublished() { return listings().mapToLong(path -> path.toFile().lastModified()).max().orElse(0); }

  private Stream<Path> listings() { return WholeFiles.list(summaries).stream().filter(path -> path.toString().endsWith(".pb")); }

  /** A later edition wins if it is a revision, or if the job began anew and used no fewer views. */
  private boolean supersedes(Edition edition) {
    FrameCheck.checkId(edition.getAcquisitionId());
    Path path = listing(edition);
    if (!Files.exists(path)) { return true; }
    Edition present = read(AcquisitionSummary.parser(), path).getEdition();
    boolean later = edition.getReleaseTimeMs() > present.getReleaseTimeMs() || (edition.getReleaseTimeMs() == present.getReleaseTimeMs() && edition.getRevision() > present.getRevision());
    return present.getTileCount() == 0 || (later && (edition.getRevision() > present.getRevision() || edition.getSatellitesUsedCount() >= present.getSatellitesUsedCount()));
  }

  private Optional<AcquisitionSummary> publishIfWhole(Path stage) {
    if (!Files.exists(stage.resolve(SUMMARY))) { return Optional.empty(); }
    AcquisitionSummary summary = read(AcquisitionSummary.parser(), stage.resolve(SUMMARY));
    Edition edition = summary.getEdition();
    if (tilesIn(stage).size() < edition.getTileCount()) { return Optional.empty(); }
    List<CloudTile> messages = tilesIn(stage).stream().sorted().map(path -> read(CloudTile.parser(), path)).toList();
    Product product = Editions.product(summary, messages);
    Path building = stage.resolve("building");
    WholeFiles.deleteTree(building);
    ZarrWriter writer = new ZarrWriter(building, product.toDataset());
    product.tiles().parallelStream().forEach(writer::write);
    draw(summary, product);
    replace(building, store(edition.getAcquisitionId()), stage.resolve("replaced"));
    list(summary);
    for (Path other : WholeFiles.list(Objects.requireNonNull(stage.getParent()))) {
      if (other.compareTo(stage) <= 0) {
        WholeFiles.deleteTree(other);
        staged.remove(other);
      }
    }
    if (WholeFiles.list(stage.getParent()).isEmpty()) { WholeFiles.deleteTree(stage.getParent()); }
    return Optional.of(summary);
  }

  private void draw(AcquisitionSummary summary, Product product) {
    try {
      ProductPictures.overview(summary, product).write(picture(summary.getEdition().getAcquisitionId()));
    } catch (LinkageError | InternalError | BadInputException e) {
      // A machine without fonts can still keep the products.
      Terminal.complain("cannot draw " + summary.getEdition().getAcquisitionId() + " (are fontconfig and a font installed?): " + e);
    }
  }

  private static void replace(Path built, Path target, Path aside) {
    try {
      WholeFiles.deleteTree(aside);
      if (Files.exists(target)) { Files.move(target, aside, StandardCopyOption.ATOMIC_MOVE); }
      Files.move(built, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + target + ": " + e.getMessage(), e);
    }
  }

  /** The listing is written last: it is what says that an edition is in place. */
  private void list(AcquisitionSummary summary) {
    Path own = listing(summary.getEdition());
    Stream<Path> latest = listings().filter(path -> !path.equals(own)).sorted(Comparator.comparingLong(path -> -path.toFile().lastModified())).limit(IndexPage.MOST_LISTED - 1);
    List<AcquisitionSummary> all = Stream.concat(Stream.of(summary), latest.map(path -> read(AcquisitionSummary.parser(), path))).toList();
    WholeFiles.write(page(), IndexPage.of(all).getBytes(StandardCharsets.UTF_8));
    WholeFiles.write(own, summary.toBuilder().clearThumbnail().build().toByteArray());
  }

  private Path listing(Edition edition) { return summaries.resolve(ArchiveName.of(edition.getAcquisitionId()) + ".pb"); }

  private Path stage(Edition edition) {
    return staging.resolve(ArchiveName.of(edition.getAcquisitionId())).resolve(String.format(Locale.ROOT, "%019d-%010d", edition.getReleaseTimeMs(), edition.getRevision()));
  }

  private Set<Path> tilesIn(Path stage) {
    return staged.computeIfAbsent(stage, key -> WholeFiles.list(key).stream().filter(path -> String.valueOf(path.getFileName()).startsWith(TILE)).collect(Collectors.toCollection(HashSet::new)));
  }

  private static <T> T read(Parser<T> parser, Path path) {
    try {
      return parser.parseFrom(Files.readAllBytes(path));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + path + ": " + e.getMessage(), e);
    }
  }
}
