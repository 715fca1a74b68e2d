/** How droplets and air scatter light. */
@NullMarked
package org.cloudct.simulator.optics;

import org.jspecify.annotations.NullMarked;
