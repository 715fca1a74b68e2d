/** Writes a product as a folder that a browser shows in 3D, with no server and no network. */
@NullMarked
package org.cloudct.viewer;

import org.jspecify.annotations.NullMarked;
