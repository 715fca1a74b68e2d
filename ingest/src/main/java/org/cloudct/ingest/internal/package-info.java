/**
 * Turns a folder of images, as receivers fill it, into frames. The command is promised, and these
 * classes are not.
 */
@NullMarked
package org.cloudct.ingest.internal;

import org.jspecify.annotations.NullMarked;
