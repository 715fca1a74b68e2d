/** One simultaneous look of the formation, and its file format. */
@NullMarked
package org.cloudct.core.scene;

import org.jspecify.annotations.NullMarked;
