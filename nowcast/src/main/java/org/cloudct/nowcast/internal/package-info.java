/** Sunlight on a farm for the next half hour. It is not promised to other programs. */
@NullMarked
package org.cloudct.nowcast.internal;

import org.jspecify.annotations.NullMarked;
