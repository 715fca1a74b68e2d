/** How the sea and the ground reflect light, and where the ground lies. */
@NullMarked
package org.cloudct.core.surface;

import org.jspecify.annotations.NullMarked;
