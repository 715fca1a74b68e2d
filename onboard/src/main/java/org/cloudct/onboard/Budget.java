package org.cloudct.onboard;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToLongFunction;

/** Finds how finely something can be packed in so many bytes. */
public final class Budget {
  /** Halvings of the range of steps, which leave it within 4%. */
  private static final int HALVINGS = 7;

  private Budget() {}

  /**
   * Returns what is packed at the finest step that is found to fit, from a wanted one up; nothing
   * if even the coarsest does not.
   *
   * @param pack packs at a step
   * @param bytes gives the size of the result
   */
  public static <T> Optional<T> fit(
      double wanted, long mostBytes, DoubleFunction<T> pack, ToLongFunction<T> bytes) {
    DoubleFunction<Optional<T>> attempt =
        step ->
            Optional.of(pack.apply(step)).filter(packed -> bytes.applyAsLong(packed) <= mostBytes);
    Optional<T> best = attempt.apply(wanted);
    if (best.isPresent()) {
      return best;
    }
    best = attempt.apply(Packing.COARSEST_STEP);
    double fine = Math.max(wanted, Packing.FINEST_STEP);
    double coarse = Packing.COARSEST_STEP;
    for (int round = 0; round < HALVINGS && best.isPresent(); round++) {
      double middle = Math.sqrt(fine * coarse);
      Optional<T> packed = attempt.apply(middle);
      if (packed.isPresent()) {
        best = packed;
        coarse = middle;
      } else {
        fine = middle;
      }
    }
    return best;
  }
}
