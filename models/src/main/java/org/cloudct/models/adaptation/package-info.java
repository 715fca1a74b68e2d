/** Learning and checking from images alone, through the renderer. */
@NullMarked
package org.cloudct.models.adaptation;

import org.jspecify.annotations.NullMarked;
