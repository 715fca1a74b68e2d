/** Runs a trained network on carved tiles. */
@NullMarked
package org.cloudct.models.inference;

import org.jspecify.annotations.NullMarked;
