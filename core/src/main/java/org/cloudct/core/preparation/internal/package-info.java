/** Finds the ground in the images: its height, its map, and what each view would show of it. */
@NullMarked
package org.cloudct.core.preparation.internal;

import org.jspecify.annotations.NullMarked;
