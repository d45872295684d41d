<abi-corpus version='2.1' soname='libpointproc.so.1'>
  <elf-function-symbols>
    <elf-symbol name='pp_control_cancel' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_control_create' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_control_destroy' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_control_finish_early' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_control_set_progress' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_control_set_threads' version='POINTPROC_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_create' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_destroy' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_dim' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_estimate_window' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_get_window' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_leave_out' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_rows' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_set_errors' version='POINTPROC_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_set_marks' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_set_places' version='POINTPROC_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_set_rounding' version='POINTPROC_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_set_weights' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_set_window' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_dataset_uses_row' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_field_help' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_field_is_bulk' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_field_is_per_point' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_field_name' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_field_role' version='POINTPROC_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_field_shape' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_field_subject' version='POINTPROC_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_field_type' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_at' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_field_at' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_find' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_find_field' version='POINTPROC_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_find_option' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_help' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_name' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_option_at' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_method_prediction_at' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_model_create' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_model_destroy' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_model_fit' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_model_reset' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_model_set_int' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_model_set_real' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_model_set_reals' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_model_set_text' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_option_choice_at' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_option_default' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_option_help' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_option_is_automatic' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_option_maximum' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_option_minimum' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_option_name' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_option_type' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_process_at' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_process_find' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_projection_bearing' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_projection_create' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_projection_destroy' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_projection_distortion' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_projection_forward' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_projection_inverse' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_destroy' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_from_bytes' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_get_int' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_get_ints' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_get_real' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_get_reals' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_get_shape' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_get_text' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_get_texts' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_method' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_note' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_predict' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_predict_raster' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_sample' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_to_bytes' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_result_unproject' version='POINTPROC_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_simulate' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_status_name' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_version' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_version_number' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_bounds' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_contains' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_create_ball' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_create_box' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_create_ellipsoid' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_create_hull' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_create_polygon' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_destroy' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_dim' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_log_volume' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='pp_window_volume' version='POINTPROC_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='location_errors.c' language='LANG_C11'>
    <function-decl name='pp_dataset_set_errors' mangled-name='pp_dataset_set_errors' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_set_errors@@POINTPROC_1.1'>
      <parameter type-id='04326c6c'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='projection.c' language='LANG_C11'>
    <typedef-decl name='pp_projection' type-id='cbf929fb' id='9449375c'/>
    <qualified-type-def type-id='9449375c' const='yes' id='c3ba220c'/>
    <pointer-type-def type-id='c3ba220c' size-in-bits='64' id='4403c1d2'/>
    <pointer-type-def type-id='9449375c' size-in-bits='64' id='eba5b0ab'/>
    <pointer-type-def type-id='eba5b0ab' size-in-bits='64' id='76d4db13'/>
    <class-decl name='pp_projection' is-struct='yes' visibility='default' is-declaration-only='yes' id='cbf929fb'/>
    <function-decl name='pp_projection_create' mangled-name='pp_projection_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_projection_create@@POINTPROC_1.0'>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='76d4db13'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_projection_destroy' mangled-name='pp_projection_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_projection_destroy@@POINTPROC_1.0'>
      <parameter type-id='eba5b0ab'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='pp_projection_forward' mangled-name='pp_projection_forward' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_projection_forward@@POINTPROC_1.0'>
      <parameter type-id='4403c1d2'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_projection_inverse' mangled-name='pp_projection_inverse' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_projection_inverse@@POINTPROC_1.0'>
      <parameter type-id='4403c1d2'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_projection_bearing' mangled-name='pp_projection_bearing' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_projection_bearing@@POINTPROC_1.0'>
      <parameter type-id='4403c1d2'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='pp_projection_distortion' mangled-name='pp_projection_distortion' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_projection_distortion@@POINTPROC_1.0'>
      <parameter type-id='4403c1d2'/>
      <parameter type-id='a6370261'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='pp_dataset_set_places' mangled-name='pp_dataset_set_places' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_set_places@@POINTPROC_1.1'>
      <parameter type-id='04326c6c'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='4403c1d2'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='unproject.c' language='LANG_C11'>
    <class-decl name='pp_projection' is-struct='yes' visibility='default' is-declaration-only='yes' id='cbf929fc'/>
    <function-decl name='pp_result_unproject' mangled-name='pp_result_unproject' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_unproject@@POINTPROC_1.1'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='4403c1d2'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='box.c' language='LANG_C11'>
    <pointer-type-def type-id='990f7e20' size-in-bits='64' id='fd6369be'/>
    <function-decl name='pp_window_create_box' mangled-name='pp_window_create_box' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_create_box@@POINTPROC_1.0'>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='fd6369be'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='hull.c' language='LANG_C11'>
    <function-decl name='pp_window_create_hull' mangled-name='pp_window_create_hull' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_create_hull@@POINTPROC_1.0'>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='fd6369be'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='polygon.c' language='LANG_C11'>
    <function-decl name='pp_window_create_polygon' mangled-name='pp_window_create_polygon' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_create_polygon@@POINTPROC_1.0'>
      <parameter type-id='a6370261'/>
      <parameter type-id='ee21e71c'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='fd6369be'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='round.c' language='LANG_C11'>
    <function-decl name='pp_window_create_ball' mangled-name='pp_window_create_ball' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_create_ball@@POINTPROC_1.0'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='fd6369be'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_window_create_ellipsoid' mangled-name='pp_window_create_ellipsoid' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_create_ellipsoid@@POINTPROC_1.0'>
      <parameter type-id='a6370261'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='fd6369be'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='window.c' language='LANG_C11'>
    <function-decl name='pp_window_dim' mangled-name='pp_window_dim' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_dim@@POINTPROC_1.0'>
      <parameter type-id='3a81fa79'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='pp_window_volume' mangled-name='pp_window_volume' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_volume@@POINTPROC_1.0'>
      <parameter type-id='3a81fa79'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='pp_window_log_volume' mangled-name='pp_window_log_volume' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_log_volume@@POINTPROC_1.0'>
      <parameter type-id='3a81fa79'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='pp_window_bounds' mangled-name='pp_window_bounds' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_bounds@@POINTPROC_1.0'>
      <parameter type-id='3a81fa79'/>
      <return type-id='a6370261'/>
    </function-decl>
    <function-decl name='pp_window_contains' mangled-name='pp_window_contains' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_contains@@POINTPROC_1.0'>
      <parameter type-id='3a81fa79'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_dataset_set_window' mangled-name='pp_dataset_set_window' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_set_window@@POINTPROC_1.0'>
      <parameter type-id='04326c6c'/>
      <parameter type-id='3a81fa79'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_dataset_estimate_window' mangled-name='pp_dataset_estimate_window' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_estimate_window@@POINTPROC_1.0'>
      <parameter type-id='04326c6c'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_dataset_get_window' mangled-name='pp_dataset_get_window' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_get_window@@POINTPROC_1.0'>
      <parameter type-id='b460324f'/>
      <parameter type-id='fd6369be'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='dataset.c' language='LANG_C11'>
    <typedef-decl name='__uint8_t' type-id='002ac4a6' id='c51d6389'/>
    <typedef-decl name='pp_dataset' type-id='51b6d1a6' id='4e0da42f'/>
    <typedef-decl name='uint8_t' type-id='c51d6389' id='b96825af'/>
    <type-decl name='unsigned char' size-in-bits='8' id='002ac4a6'/>
    <qualified-type-def type-id='a0eb0f08' const='yes' id='c80c3491'/>
    <pointer-type-def type-id='c80c3491' size-in-bits='64' id='a6370261'/>
    <qualified-type-def type-id='4e0da42f' const='yes' id='c6bf71ff'/>
    <pointer-type-def type-id='c6bf71ff' size-in-bits='64' id='b460324f'/>
    <qualified-type-def type-id='b96825af' const='yes' id='2b61797f'/>
    <pointer-type-def type-id='2b61797f' size-in-bits='64' id='9f7200cf'/>
    <pointer-type-def type-id='4e0da42f' size-in-bits='64' id='04326c6c'/>
    <pointer-type-def type-id='04326c6c' size-in-bits='64' id='e1607232'/>
    <function-decl name='pp_dataset_create' mangled-name='pp_dataset_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_create@@POINTPROC_1.0'>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='e1607232'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_dataset_destroy' mangled-name='pp_dataset_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_destroy@@POINTPROC_1.0'>
      <parameter type-id='04326c6c'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='pp_dataset_rows' mangled-name='pp_dataset_rows' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_rows@@POINTPROC_1.0'>
      <parameter type-id='b460324f'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='pp_dataset_dim' mangled-name='pp_dataset_dim' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_dim@@POINTPROC_1.0'>
      <parameter type-id='b460324f'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='pp_dataset_leave_out' mangled-name='pp_dataset_leave_out' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_leave_out@@POINTPROC_1.0'>
      <parameter type-id='04326c6c'/>
      <parameter type-id='9f7200cf'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_dataset_uses_row' mangled-name='pp_dataset_uses_row' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_uses_row@@POINTPROC_1.0'>
      <parameter type-id='b460324f'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='pp_dataset_set_marks' mangled-name='pp_dataset_set_marks' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_set_marks@@POINTPROC_1.0'>
      <parameter type-id='04326c6c'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_dataset_set_weights' mangled-name='pp_dataset_set_weights' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_set_weights@@POINTPROC_1.0'>
      <parameter type-id='04326c6c'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_dataset_set_rounding' mangled-name='pp_dataset_set_rounding' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_dataset_set_rounding@@POINTPROC_1.1'>
      <parameter type-id='04326c6c'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <class-decl name='pp_dataset' is-struct='yes' visibility='default' is-declaration-only='yes' id='51b6d1a6'/>
  </abi-instr>
  <abi-instr address-size='64' path='fit.c' language='LANG_C11'>
    <typedef-decl name='pp_model' type-id='3c005e0b' id='550a735e'/>
    <typedef-decl name='pp_result' type-id='68b3f817' id='c7c9f968'/>
    <typedef-decl name='pp_window' type-id='12042802' id='f34dd2d9'/>
    <qualified-type-def type-id='550a735e' const='yes' id='88b2654e'/>
    <pointer-type-def type-id='88b2654e' size-in-bits='64' id='94d59c6c'/>
    <qualified-type-def type-id='f34dd2d9' const='yes' id='a1f6cb69'/>
    <pointer-type-def type-id='a1f6cb69' size-in-bits='64' id='3a81fa79'/>
    <pointer-type-def type-id='c7c9f968' size-in-bits='64' id='6da2ff2f'/>
    <pointer-type-def type-id='6da2ff2f' size-in-bits='64' id='9c9774df'/>
    <class-decl name='pp_control' is-struct='yes' visibility='default' is-declaration-only='yes' id='925a7193'/>
    <class-decl name='pp_window' is-struct='yes' visibility='default' is-declaration-only='yes' id='12042802'/>
    <function-decl name='pp_model_fit' mangled-name='pp_model_fit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_model_fit@@POINTPROC_1.0'>
      <parameter type-id='94d59c6c'/>
      <parameter type-id='b460324f'/>
      <parameter type-id='40d21443'/>
      <parameter type-id='9c9774df'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_simulate' mangled-name='pp_simulate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_simulate@@POINTPROC_1.0'>
      <parameter type-id='94d59c6c'/>
      <parameter type-id='3a81fa79'/>
      <parameter type-id='40d21443'/>
      <parameter type-id='9c9774df'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <class-decl name='pp_model' is-struct='yes' visibility='default' is-declaration-only='yes' id='3c005e0b'/>
    <class-decl name='pp_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='68b3f817'/>
  </abi-instr>
  <abi-instr address-size='64' path='method.c' language='LANG_C11'>
    <typedef-decl name='pp_field' type-id='32ce326a' id='196e9903'/>
    <typedef-decl name='pp_method' type-id='c4c6c8d3' id='0256a31c'/>
    <typedef-decl name='pp_option' type-id='30fb1be3' id='5e038858'/>
    <typedef-decl name='pp_role' type-id='3ff5601b' id='afb590f5'/>
    <typedef-decl name='pp_type' type-id='3ff5601b' id='3a093f41'/>
    <qualified-type-def type-id='196e9903' const='yes' id='f60034b3'/>
    <pointer-type-def type-id='f60034b3' size-in-bits='64' id='db52ccdb'/>
    <pointer-type-def type-id='db52ccdb' size-in-bits='64' id='34589f63'/>
    <qualified-type-def type-id='0256a31c' const='yes' id='c567390c'/>
    <pointer-type-def type-id='c567390c' size-in-bits='64' id='e77ef6d2'/>
    <pointer-type-def type-id='e77ef6d2' size-in-bits='64' id='64dec868'/>
    <qualified-type-def type-id='5e038858' const='yes' id='a00b5ba8'/>
    <pointer-type-def type-id='a00b5ba8' size-in-bits='64' id='73e10da6'/>
    <pointer-type-def type-id='73e10da6' size-in-bits='64' id='f7485364'/>
    <function-decl name='pp_method_at' mangled-name='pp_method_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_at@@POINTPROC_1.0'>
      <parameter type-id='b59d7dce'/>
      <return type-id='e77ef6d2'/>
    </function-decl>
    <function-decl name='pp_process_at' mangled-name='pp_process_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_process_at@@POINTPROC_1.0'>
      <parameter type-id='b59d7dce'/>
      <return type-id='e77ef6d2'/>
    </function-decl>
    <function-decl name='pp_method_find' mangled-name='pp_method_find' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_find@@POINTPROC_1.0'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='64dec868'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_process_find' mangled-name='pp_process_find' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_process_find@@POINTPROC_1.0'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='64dec868'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_method_name' mangled-name='pp_method_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_name@@POINTPROC_1.0'>
      <parameter type-id='e77ef6d2'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_method_help' mangled-name='pp_method_help' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_help@@POINTPROC_1.0'>
      <parameter type-id='e77ef6d2'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_method_option_at' mangled-name='pp_method_option_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_option_at@@POINTPROC_1.0'>
      <parameter type-id='e77ef6d2'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='73e10da6'/>
    </function-decl>
    <function-decl name='pp_method_field_at' mangled-name='pp_method_field_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_field_at@@POINTPROC_1.0'>
      <parameter type-id='e77ef6d2'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='db52ccdb'/>
    </function-decl>
    <function-decl name='pp_method_prediction_at' mangled-name='pp_method_prediction_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_prediction_at@@POINTPROC_1.0'>
      <parameter type-id='e77ef6d2'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='db52ccdb'/>
    </function-decl>
    <function-decl name='pp_method_find_option' mangled-name='pp_method_find_option' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_find_option@@POINTPROC_1.0'>
      <parameter type-id='e77ef6d2'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='f7485364'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_method_find_field' mangled-name='pp_method_find_field' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_method_find_field@@POINTPROC_1.1'>
      <parameter type-id='e77ef6d2'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='34589f63'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_option_name' mangled-name='pp_option_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_option_name@@POINTPROC_1.0'>
      <parameter type-id='73e10da6'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_option_help' mangled-name='pp_option_help' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_option_help@@POINTPROC_1.0'>
      <parameter type-id='73e10da6'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_option_type' mangled-name='pp_option_type' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_option_type@@POINTPROC_1.0'>
      <parameter type-id='73e10da6'/>
      <return type-id='3a093f41'/>
    </function-decl>
    <function-decl name='pp_option_is_automatic' mangled-name='pp_option_is_automatic' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_option_is_automatic@@POINTPROC_1.0'>
      <parameter type-id='73e10da6'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='pp_option_default' mangled-name='pp_option_default' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_option_default@@POINTPROC_1.0'>
      <parameter type-id='73e10da6'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='pp_option_minimum' mangled-name='pp_option_minimum' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_option_minimum@@POINTPROC_1.0'>
      <parameter type-id='73e10da6'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='pp_option_maximum' mangled-name='pp_option_maximum' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_option_maximum@@POINTPROC_1.0'>
      <parameter type-id='73e10da6'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='pp_option_choice_at' mangled-name='pp_option_choice_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_option_choice_at@@POINTPROC_1.0'>
      <parameter type-id='73e10da6'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_field_name' mangled-name='pp_field_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_field_name@@POINTPROC_1.0'>
      <parameter type-id='db52ccdb'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_field_help' mangled-name='pp_field_help' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_field_help@@POINTPROC_1.0'>
      <parameter type-id='db52ccdb'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_field_type' mangled-name='pp_field_type' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_field_type@@POINTPROC_1.0'>
      <parameter type-id='db52ccdb'/>
      <return type-id='3a093f41'/>
    </function-decl>
    <function-decl name='pp_field_role' mangled-name='pp_field_role' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_field_role@@POINTPROC_1.1'>
      <parameter type-id='db52ccdb'/>
      <return type-id='afb590f5'/>
    </function-decl>
    <function-decl name='pp_field_subject' mangled-name='pp_field_subject' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_field_subject@@POINTPROC_1.1'>
      <parameter type-id='db52ccdb'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_field_shape' mangled-name='pp_field_shape' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_field_shape@@POINTPROC_1.0'>
      <parameter type-id='db52ccdb'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_field_is_per_point' mangled-name='pp_field_is_per_point' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_field_is_per_point@@POINTPROC_1.0'>
      <parameter type-id='db52ccdb'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='pp_field_is_bulk' mangled-name='pp_field_is_bulk' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_field_is_bulk@@POINTPROC_1.0'>
      <parameter type-id='db52ccdb'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <class-decl name='pp_option' is-struct='yes' visibility='default' is-declaration-only='yes' id='30fb1be3'/>
    <class-decl name='pp_field' is-struct='yes' visibility='default' is-declaration-only='yes' id='32ce326a'/>
    <class-decl name='pp_method' is-struct='yes' visibility='default' is-declaration-only='yes' id='c4c6c8d3'/>
  </abi-instr>
  <abi-instr address-size='64' path='model.c' language='LANG_C11'>
    <pointer-type-def type-id='550a735e' size-in-bits='64' id='b72538ab'/>
    <pointer-type-def type-id='b72538ab' size-in-bits='64' id='d097f313'/>
    <function-decl name='pp_model_create' mangled-name='pp_model_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_model_create@@POINTPROC_1.0'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='d097f313'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_model_destroy' mangled-name='pp_model_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_model_destroy@@POINTPROC_1.0'>
      <parameter type-id='b72538ab'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='pp_model_set_reals' mangled-name='pp_model_set_reals' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_model_set_reals@@POINTPROC_1.0'>
      <parameter type-id='b72538ab'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_model_set_int' mangled-name='pp_model_set_int' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_model_set_int@@POINTPROC_1.0'>
      <parameter type-id='b72538ab'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_model_set_real' mangled-name='pp_model_set_real' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_model_set_real@@POINTPROC_1.0'>
      <parameter type-id='b72538ab'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_model_set_text' mangled-name='pp_model_set_text' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_model_set_text@@POINTPROC_1.0'>
      <parameter type-id='b72538ab'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_model_reset' mangled-name='pp_model_reset' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_model_reset@@POINTPROC_1.0'>
      <parameter type-id='b72538ab'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='predict.c' language='LANG_C11'>
    <typedef-decl name='__uint64_t' type-id='f0981eeb' id='8910171f'/>
    <typedef-decl name='uint64_t' type-id='8910171f' id='9c313c2d'/>
    <qualified-type-def type-id='c7c9f968' const='yes' id='80574838'/>
    <pointer-type-def type-id='80574838' size-in-bits='64' id='1b667456'/>
    <qualified-type-def type-id='b59d7dce' const='yes' id='d0fa5dde'/>
    <pointer-type-def type-id='d0fa5dde' size-in-bits='64' id='ee21e71c'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <pointer-type-def type-id='9da381c4' size-in-bits='64' id='cb785ebf'/>
    <class-decl name='pp_control' is-struct='yes' visibility='default' is-declaration-only='yes' id='925a7194'/>
    <function-decl name='pp_result_predict' mangled-name='pp_result_predict' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_predict@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='40d21443'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_predict_raster' mangled-name='pp_result_predict_raster' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_predict_raster@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a6370261'/>
      <parameter type-id='ee21e71c'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='40d21443'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_sample' mangled-name='pp_result_sample' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_sample@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='9c313c2d'/>
      <parameter type-id='40d21443'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='cb785ebf'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='result.c' language='LANG_C11'>
    <function-decl name='pp_result_destroy' mangled-name='pp_result_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_destroy@@POINTPROC_1.0'>
      <parameter type-id='6da2ff2f'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='result_access.c' language='LANG_C11'>
    <qualified-type-def type-id='80f4b756' const='yes' id='b99c00c9'/>
    <pointer-type-def type-id='b99c00c9' size-in-bits='64' id='13956559'/>
    <pointer-type-def type-id='13956559' size-in-bits='64' id='472eb409'/>
    <pointer-type-def type-id='80f4b756' size-in-bits='64' id='7d3cd834'/>
    <pointer-type-def type-id='a6370261' size-in-bits='64' id='f3989c11'/>
    <qualified-type-def type-id='9da381c4' const='yes' id='f07b7694'/>
    <pointer-type-def type-id='f07b7694' size-in-bits='64' id='505bed1a'/>
    <pointer-type-def type-id='505bed1a' size-in-bits='64' id='b0b66290'/>
    <pointer-type-def type-id='ee21e71c' size-in-bits='64' id='155efa02'/>
    <pointer-type-def type-id='b59d7dce' size-in-bits='64' id='78c01427'/>
    <function-decl name='pp_result_method' mangled-name='pp_result_method' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_method@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <return type-id='e77ef6d2'/>
    </function-decl>
    <function-decl name='pp_result_get_int' mangled-name='pp_result_get_int' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_get_int@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='cb785ebf'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_get_real' mangled-name='pp_result_get_real' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_get_real@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_get_text' mangled-name='pp_result_get_text' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_get_text@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='7d3cd834'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_get_ints' mangled-name='pp_result_get_ints' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_get_ints@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='b0b66290'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_get_reals' mangled-name='pp_result_get_reals' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_get_reals@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='f3989c11'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_get_texts' mangled-name='pp_result_get_texts' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_get_texts@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='472eb409'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_get_shape' mangled-name='pp_result_get_shape' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_get_shape@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='155efa02'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='read.c' language='LANG_C11'>
    <function-decl name='pp_result_from_bytes' mangled-name='pp_result_from_bytes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_from_bytes@@POINTPROC_1.0'>
      <parameter type-id='9f7200cf'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='9c9774df'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='write.c' language='LANG_C11'>
    <pointer-type-def type-id='b96825af' size-in-bits='64' id='ae3e8ca6'/>
    <function-decl name='pp_result_to_bytes' mangled-name='pp_result_to_bytes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_to_bytes@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_result_note' mangled-name='pp_result_note' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_result_note@@POINTPROC_1.0'>
      <parameter type-id='1b667456'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='window.c' language='LANG_C11'>
    <pointer-type-def type-id='f34dd2d9' size-in-bits='64' id='990f7e20'/>
    <function-decl name='pp_window_destroy' mangled-name='pp_window_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_window_destroy@@POINTPROC_1.0'>
      <parameter type-id='990f7e20'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='error.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <typedef-decl name='__int32_t' type-id='95e97e5e' id='33f57a65'/>
    <typedef-decl name='int32_t' type-id='33f57a65' id='3ff5601b'/>
    <typedef-decl name='pp_status' type-id='3ff5601b' id='48c76ccb'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <function-decl name='pp_status_name' mangled-name='pp_status_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_status_name@@POINTPROC_1.0'>
      <parameter type-id='48c76ccb'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='job.c' language='LANG_C11'>
    <array-type-def dimensions='1' type-id='a84c031d' size-in-bits='3808' id='7e69cb62'>
      <subrange length='476' type-id='f0981eeb' id='9746886a'/>
    </array-type-def>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <array-type-def dimensions='1' type-id='9da381c4' size-in-bits='192' id='e9ef7fc0'>
      <subrange length='3' type-id='f0981eeb' id='56f209d2'/>
    </array-type-def>
    <type-decl name='long int' size-in-bits='64' id='95e97e5f'/>
    <class-decl name='pp_error' size-in-bits='4096' is-struct='yes' naming-typedef-id='b4c804ad' visibility='default' id='fdc33ea8'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='code' type-id='48c76ccb' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='message' type-id='7e69cb62' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3840'>
        <var-decl name='index' type-id='9da381c4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3904'>
        <var-decl name='reserved' type-id='e9ef7fc0' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__int64_t' type-id='95e97e5f' id='0c9942d2'/>
    <typedef-decl name='int64_t' type-id='0c9942d2' id='9da381c4'/>
    <typedef-decl name='pp_control' type-id='925a7195' id='8b769522'/>
    <typedef-decl name='pp_error' type-id='fdc33ea8' id='b4c804ad'/>
    <typedef-decl name='pp_progress_callback' type-id='cb96d890' id='964e1f00'/>
    <typedef-decl name='size_t' type-id='f0981eeb' id='b59d7dce'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eeb'/>
    <pointer-type-def type-id='8b769522' size-in-bits='64' id='40d21443'/>
    <pointer-type-def type-id='40d21443' size-in-bits='64' id='73b6214b'/>
    <pointer-type-def type-id='b4c804ad' size-in-bits='64' id='958ba91e'/>
    <pointer-type-def type-id='b9f08a56' size-in-bits='64' id='cb96d890'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <type-decl name='void' id='48b5725f'/>
    <class-decl name='pp_control' is-struct='yes' visibility='default' is-declaration-only='yes' id='925a7195'/>
    <function-decl name='pp_control_create' mangled-name='pp_control_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_control_create@@POINTPROC_1.0'>
      <parameter type-id='73b6214b'/>
      <parameter type-id='958ba91e'/>
      <return type-id='48c76ccb'/>
    </function-decl>
    <function-decl name='pp_control_destroy' mangled-name='pp_control_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_control_destroy@@POINTPROC_1.0'>
      <parameter type-id='40d21443'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='pp_control_set_progress' mangled-name='pp_control_set_progress' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_control_set_progress@@POINTPROC_1.0'>
      <parameter type-id='40d21443'/>
      <parameter type-id='964e1f00'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='pp_control_set_threads' mangled-name='pp_control_set_threads' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_control_set_threads@@POINTPROC_1.1'>
      <parameter type-id='40d21443'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='pp_control_cancel' mangled-name='pp_control_cancel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_control_cancel@@POINTPROC_1.0'>
      <parameter type-id='40d21443'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='pp_control_finish_early' mangled-name='pp_control_finish_early' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_control_finish_early@@POINTPROC_1.0'>
      <parameter type-id='40d21443'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-type size-in-bits='64' id='b9f08a56'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='version.c' language='LANG_C11'>
    <function-decl name='pp_version' mangled-name='pp_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_version@@POINTPROC_1.0'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='pp_version_number' mangled-name='pp_version_number' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='pp_version_number@@POINTPROC_1.0'>
      <return type-id='3ff5601b'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
