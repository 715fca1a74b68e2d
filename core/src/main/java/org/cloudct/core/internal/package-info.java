/**
 * Small tools that the other packages share. Like every package of this name, it is not promised to
 * stay.
 */
@NullMarked
package org.cloudct.core.internal;

import org.jspecify.annotations.NullMarked;
