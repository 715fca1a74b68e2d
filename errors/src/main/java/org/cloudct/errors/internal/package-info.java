/**
 * How a product's errors hang together, for files and for the client alike. It is not promised to
 * other programs.
 */
@NullMarked
package org.cloudct.errors.internal;

import org.jspecify.annotations.NullMarked;
