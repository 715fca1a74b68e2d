/** Heights of the ground, from GeoTIFF files. */
@NullMarked
package org.cloudct.terrain.internal;

import org.jspecify.annotations.NullMarked;
