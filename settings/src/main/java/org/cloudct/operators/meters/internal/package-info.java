/**
 * The registry behind the meters, and meters that keep a memory. They are not promised to stay as
 * classes.
 */
@NullMarked
package org.cloudct.operators.meters.internal;

import org.jspecify.annotations.NullMarked;
