/** The words that settings choose among. They are not promised to stay as classes. */
@NullMarked
package org.cloudct.operators.settings.internal;

import org.jspecify.annotations.NullMarked;
