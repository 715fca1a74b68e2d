/** Pictures of products and scores, drawn with Java2D. */
@NullMarked
package org.cloudct.cli.pictures;

import org.jspecify.annotations.NullMarked;
