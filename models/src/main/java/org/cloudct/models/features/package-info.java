/** What the network is told about each voxel, computed from the hull and its images. */
@NullMarked
package org.cloudct.models.features;

import org.jspecify.annotations.NullMarked;
