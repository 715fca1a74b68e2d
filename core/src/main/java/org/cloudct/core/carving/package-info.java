/** Tells cloud from clear surface in each image, and carves clear air out of the volume. */
@NullMarked
package org.cloudct.core.carving;

import org.jspecify.annotations.NullMarked;
