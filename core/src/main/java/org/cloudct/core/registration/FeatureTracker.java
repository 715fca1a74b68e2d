package org.cloudct.core.registration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cloudct.core.geometry.Camera;
import org.cloudct.core.geometry.Pixel;
import org.cloudct.core.geometry.Vector3;

/** Follows distinct features of cloud and shadow from view to view along the track. */
final class FeatureTracker {
  /** A feature may lie this far above or below the plane, m. */
  private static final double HEIGHT_RANGE = 1500;

  /**
   * Before the first adjustment, a view may be off along the track by as much as this height moves
   * a feature, m.
   */
  private static final double ROUGH_HEIGHT = 900;

  private static final int MOST_CANDIDATES = 6000;

  private final List<LevelView> views;
  private final PatchMatcher matcher;

  private final Subject subject;

  FeatureTracker(List<LevelView> views, double step, Subject subject) {
    this.subject = subject;
    this.views = views;
    matcher = new PatchMatcher(views, step);
  }

  /** Returns the track of each feature. Views may be off by {@code slack} samples. */
  List<Track> tracks(int featuresPerView, int slack) {
    return IntStream.range(0, views.size())
        .parallel()
        .mapToObj(
            view ->
                seeds(view, featuresPerView).stream()
                    .map(
                        seed -> {
                          List<Link> track = new ArrayList<>();
                          follow(track, view, seed, 1, slack);
                          follow(track, view, seed, -1, slack);
                          return new Track(
                              track,
                              seed.z() + rise(track),
                              !views
                                  .get(view)
                                  .cloudy()
                                  .test(views.get(view).camera().project(seed)));
                        })
                    .filter(track -> track.links().size() >= Math.min(2, views.size() - 1))
                    .toList())
        .flatMap(List::stream)
        .toList();
  }

  private List<Vector3> seeds(int view, int count) {
    record Candidate(Vector3 place, double distinctness) {}
    LevelView image = views.get(view);
    Camera camera = image.camera();
    int stride =
        Math.max(3, (int) Math.sqrt((double) camera.width() * camera.height() / MOST_CANDIDATES));
    List<Candidate> candidates = new ArrayList<>();
    for (int row = view % stride; row < camera.height(); row += stride) {
      for (int col = view / 2 % stride; col < camera.width(); col += stride) {
        if (Math.abs(image.sample(col + 2.0, row) - image.sample(col - 2.0, row))
                    + Math.abs(image.sample(col, row + 2.0) - image.sample(col, row - 2.0))
                > 0.15
            && subject.includes(image.cloudy().test(new Pixel(col, row)))) {
          Vector3 place = image.onPlane(new Pixel(col, row));
          candidates.add(new Candidate(place, matcher.distinctness(view, place)));
        }
      }
    }
    return candidates.stream()
        .filter(c -> c.distinctness() > 0)
        .sorted(Comparator.comparingDouble(c -> -c.distinctness()))
        .limit(count)
        .map(Candidate::place)
        .toList();
  }

  private void follow(List<Link> track, int first, Vector3 seed, int direction, int slack) {
    Vector3 place = seed;
    // One view may miss the feature, in glint or behind a cloud.
    for (int from = first, to = from + direction;
        to >= 0 && to < views.size() && Math.abs(to - from) <= 2;
        to += direction) {
      Vector3 parallax = views.get(to).parallax(place).minus(views.get(from).parallax(place));
      Optional<Link> link =
          track.isEmpty()
              ? matcher.match(from, to, place, place, parallax.times(HEIGHT_RANGE), slack)
              : matcher.match(
                  from,
                  to,
                  place,
                  place.plus(parallax.times(rise(track))),
                  parallax.times(slack > 1 ? ROUGH_HEIGHT / Math.abs(to - from) : 0),
                  slack);
      if (link.isPresent()) {
        track.add(link.get());
        place = link.get().end();
        from = to;
      }
    }
  }

  /** Returns the feature's height above the plane that best explains its links so far, m. */
  private double rise(List<Link> track) {
    double moved = 0;
    // Views that look the same way say nothing of height.
    double expected = 2e-5;
    for (Link link : track) {
      Vector3 parallax =
          views
              .get(link.to())
              .parallax(link.end())
              .minus(views.get(link.from()).parallax(link.start()));
      moved += parallax.dot(link.end().minus(link.start()));
      expected += parallax.dot(parallax);
    }
    return moved / expected;
  }
}
