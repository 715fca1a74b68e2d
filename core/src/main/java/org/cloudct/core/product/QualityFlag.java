package org.cloudct.core.product;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** A reason to be careful with a product. Under some, every voxel holds the fill value. */
public enum QualityFlag {
  MISSING_VIEWS(false, "not every satellite's view arrived"),
  FEW_VIEWS(false, "fewer than five views were used"),
  LOST_PIXELS(false, "some pixels were lost and are masked"),
  SATURATED(false, "over 0.1% of a view is saturated, so thick cloud may be understated"),
  VIEW_DROPPED(false, "a view could not be registered and was left out"),
  UNREGISTERED(false, "the images had too few features, so the reported attitudes were trusted"),
  SUN_GLINT(false, "the surface glints in some views, which were left out"),
  LOW_SUN(false, "the sun is over 60 degrees from the zenith, lower than in training"),
  UNFAMILIAR_GRID(false, "the voxels or pixels are over 30% larger or smaller than in training"),
  COARSENED(false, "values were rounded more coarsely to fit the byte budget"),
  TOO_DARK(true, "the sun is over 75 degrees from the zenith, or the images are black"),
  BRIGHT_SURFACE(true, "the background is too bright to tell cloud from it"),
  OVERCAST(true, "too little clear surface shows to carve space"),
  FAILED(true, "processing failed; the log has the cause");

  private final boolean withholds;
  private final String meaning;

  QualityFlag(boolean withholds, String meaning) {
    this.withholds = withholds;
    this.meaning = meaning;
  }

  /** Whether no estimate is given under this flag. */
  public boolean withholds() {
    return withholds;
  }

  public String meaning() {
    return meaning;
  }

  /** Returns the flags' names in lower case, in a fixed order, with spaces between. */
  public static String describe(Collection<QualityFlag> flags) {
    return flags.stream()
        .distinct()
        .sorted()
        .map(flag -> flag.name().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(" "));
  }
}
