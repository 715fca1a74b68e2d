/** Cloud physics, and clouds as objects. */
@NullMarked
package org.cloudct.core.cloud;

import org.jspecify.annotations.NullMarked;
