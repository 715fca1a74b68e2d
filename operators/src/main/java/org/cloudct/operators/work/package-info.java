/** From whole acquisitions to tiles and summaries. */
@NullMarked
package org.cloudct.operators.work;

import org.jspecify.annotations.NullMarked;
