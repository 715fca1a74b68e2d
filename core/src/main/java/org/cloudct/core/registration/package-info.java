/** Corrects the cameras' attitudes from features that neighbouring views share. */
@NullMarked
package org.cloudct.core.registration;

import org.jspecify.annotations.NullMarked;
