/** The settings of the streaming job, and the file that holds them. */
@NullMarked
package org.cloudct.operators.settings;

import org.jspecify.annotations.NullMarked;
