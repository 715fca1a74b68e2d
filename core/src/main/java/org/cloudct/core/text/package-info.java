/** Text files as people save them. */
@NullMarked
package org.cloudct.core.text;

import org.jspecify.annotations.NullMarked;
