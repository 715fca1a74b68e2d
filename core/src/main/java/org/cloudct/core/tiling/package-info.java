/** Cuts a grid and its images into pieces that can be reconstructed apart. */
@NullMarked
package org.cloudct.core.tiling;

import org.jspecify.annotations.NullMarked;
