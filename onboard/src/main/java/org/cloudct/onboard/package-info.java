/**
 * The reference encoder for the satellite, and its decoder. {@link org.cloudct.onboard.BlockCodec}
 * is the way in. It needs nothing but Java.
 */
@NullMarked
package org.cloudct.onboard;

import org.jspecify.annotations.NullMarked;
