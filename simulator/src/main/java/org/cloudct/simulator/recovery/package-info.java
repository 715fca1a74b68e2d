/** Extinction from images by radiative transfer alone, and the images that it must explain. */
@NullMarked
package org.cloudct.simulator.recovery;

import org.jspecify.annotations.NullMarked;
