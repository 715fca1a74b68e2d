/** Products in the forms that other tools read. It is not promised to other programs. */
@NullMarked
package org.cloudct.exchange.internal;

import org.jspecify.annotations.NullMarked;
