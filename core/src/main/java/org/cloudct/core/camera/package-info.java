/** Real cameras: raw counts, their calibration, and their correction to ideal views. */
@NullMarked
package org.cloudct.core.camera;

import org.jspecify.annotations.NullMarked;
