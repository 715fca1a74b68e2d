/** Posterior statistics, tile by tile, and the files and scores made of them. */
@NullMarked
package org.cloudct.core.product;

import org.jspecify.annotations.NullMarked;
