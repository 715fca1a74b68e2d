/** JPEG-LS, as ITU-T T.87 defines it. None of it is promised to stay. */
@NullMarked
package org.cloudct.onboard.internal;

import org.jspecify.annotations.NullMarked;
