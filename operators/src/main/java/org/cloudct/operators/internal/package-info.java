/** What the operators share among themselves. It is not promised to other programs. */
@NullMarked
package org.cloudct.operators.internal;

import org.jspecify.annotations.NullMarked;
