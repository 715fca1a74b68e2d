/** Scores and parts of products that are not promised to stay. */
@NullMarked
package org.cloudct.core.product.internal;

import org.jspecify.annotations.NullMarked;
