/** From raw records to whole acquisitions: validation and synchronisation. */
@NullMarked
package org.cloudct.operators.intake;

import org.jspecify.annotations.NullMarked;
