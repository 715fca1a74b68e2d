/** Supervised training on labelled scenes. */
@NullMarked
package org.cloudct.models.training;

import org.jspecify.annotations.NullMarked;
