/** The entry point of the small package for receivers. */
@NullMarked
package org.cloudct.receiver.internal;

import org.jspecify.annotations.NullMarked;
