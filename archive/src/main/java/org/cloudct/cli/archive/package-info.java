/** Products on disk: Zarr stores, their pictures and the page that lists them. */
@NullMarked
package org.cloudct.cli.archive;

import org.jspecify.annotations.NullMarked;
