/** Vectors, cameras, voxel grids and their place on Earth. Lengths are metres. */
@NullMarked
package org.cloudct.core.geometry;

import org.jspecify.annotations.NullMarked;
