/** The sea and the land under the clouds. */
@NullMarked
package org.cloudct.simulator.surface;

import org.jspecify.annotations.NullMarked;
