/** Tomography that knows no scattering, for first guesses. */
@NullMarked
package org.cloudct.core.carving.internal;

import org.jspecify.annotations.NullMarked;
