/** Three-dimensional radiative transfer. The sun's irradiance normal to its beam is 1. */
@NullMarked
package org.cloudct.simulator.transfer;

import org.jspecify.annotations.NullMarked;
