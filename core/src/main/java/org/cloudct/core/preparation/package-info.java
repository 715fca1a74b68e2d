/** Everything done to whole frames before they are cut into tiles. */
@NullMarked
package org.cloudct.core.preparation;

import org.jspecify.annotations.NullMarked;
