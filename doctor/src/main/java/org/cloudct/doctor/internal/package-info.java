/**
 * Checks that an installation can do its work. The command is promised, and these classes are not.
 */
@NullMarked
package org.cloudct.doctor.internal;

import org.jspecify.annotations.NullMarked;
